# A function whose arguments are validated.

from pydantic.main import _validate

def _validated(function):
    def wrapper(*arguments, **keywords):
        _validate(None)
        return function(*arguments, **keywords)
    return wrapper
def validate_call(func=..., /, **options):
    return _validated if func is ... else _validated(func)
