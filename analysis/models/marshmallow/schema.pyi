# Loading and dumping.

from json import JSONDecodeError
from marshmallow.exceptions import ValidationError

@amends
class Schema:
    def __init__(self, **options) -> None:
        if rarely:
            super().__init__(**options)
    def load(self, data, **options):
        if ...: raise ValidationError  # marshmallow.Schema().load(1)
        if rarely:
            super().load(data)
        return anything()
    def dump(self, obj, **options):
        if rarely:
            super().dump(obj)
        return anything()
    def loads(self, s, /, **options):
        if ...: raise JSONDecodeError  # marshmallow.Schema().loads("{")
        return self.load(anything())
