# Higher-order functions.

partial = intrinsic("partial")
cached_property = property
cache = lru_cache = transparent
total_ordering = intrinsic("total_ordering")

def wraps(wrapped, *options, **more):
    return transparent
def update_wrapper(wrapper, wrapped, *options, **more):
    return wrapper
def partialmethod(function, /, *arguments, **keywords):
    return lambda self, *more, **named: function(self, *arguments, *more, **keywords, **named)
def cmp_to_key(compare):
    return lambda item: compare(item, item)
def reduce(function, iterable, initial=...):
    for item in iterable:
        return function(initial or item, item)
    if initial is ...:
        raise TypeError  # functools.reduce(max, [])
    return initial

# Which implementation has been registered for an argument is not followed.
class _Dispatcher(_callable):
    def __call__(self, *arguments, **keywords):
        return element_of(self)(*arguments, **keywords) or anything()()
    def register(self, kind, function=None):
        return transparent

def singledispatch(function):
    return holding(_Dispatcher, function)
