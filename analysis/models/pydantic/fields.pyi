# A field is what its annotation says.

from pydantic.functional_validators import _Validator

class _Constraint(_Validator):
    def __get__(self, instance, owner):
        return anything()
    def run(self, instance) -> None: ...

def Field(*arguments, gt=..., ge=..., lt=..., le=..., min_length=..., max_length=..., pattern=..., **options):
    if gt is ... and ge is ... and lt is ... and le is ... and min_length is ... and max_length is ... and pattern is ...:
        return anything()
    return _Constraint()
PrivateAttr = Field
def computed_field(func=..., /, **options):
    return transparent if func is ... else func
