# A function's decorator, on a method. On a class, it is not followed.

classonlymethod = classmethod

def method_decorator(decorator, name=...):
    if name is not ... or isinstance(decorator, (list, tuple)):
        return transparent
    def decorate(method):
        def bound(self, *arguments, **keywords):
            return decorator(lambda *given, **named: method(self, *given, **named))(*arguments, **keywords)
        return bound
    return decorate
