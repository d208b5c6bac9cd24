# A validator is a class attribute that validation looks for.

class _Validator:
    __holds__ = True
    def __get__(self, instance, owner):
        return lambda *arguments, **keywords: held(self, 0)(owner, *arguments, **keywords)
    def run(self, instance) -> None:
        held(self, 0)(_class_of(instance), anything(), anything(), anything())

class _InstanceValidator(_Validator):
    def run(self, instance) -> None:
        held(self, 0)(instance, anything())

def field_validator(*fields, **options):
    return lambda function: holding(_Validator, function)
def model_validator(*, mode):
    if mode == "after":
        return lambda function: holding(_InstanceValidator, function)
    return field_validator()
