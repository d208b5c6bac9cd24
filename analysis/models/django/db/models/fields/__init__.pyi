# Read through a model's instance, a field is its value.

import datetime
import decimal
import uuid
from django.core.exceptions import ValidationError
from django.db.models.base import Model

@amends
class Field:
    name: str
    attname: str
    def __init__(self, *arguments, **options) -> None: ...
    def __get__(self, instance, owner):
        if isinstance(instance, Model):
            return self._value()
        return self
    def _value(self):
        return anything()
    def clean(self, value, model_instance):
        if ...: raise ValidationError  # Customer._meta.get_field("email").clean("", None)
        return anything()

@amends
class BooleanField:
    def _value(self) -> bool: ...

@amends
class CharField:
    def _value(self) -> str: ...

@amends
class TextField:
    def _value(self) -> str: ...

@amends
class GenericIPAddressField:
    def _value(self) -> str: ...

@amends
class BinaryField:
    def _value(self) -> bytes: ...

@amends
class IntegerField:
    def _value(self) -> int: ...

@amends
class FloatField:
    def _value(self) -> float: ...

@amends
class DecimalField:
    def _value(self) -> decimal.Decimal: ...

@amends
class DateField:
    def _value(self) -> datetime.date: ...

@amends
class DateTimeField:
    def _value(self) -> datetime.datetime: ...

@amends
class TimeField:
    def _value(self) -> datetime.time: ...

@amends
class DurationField:
    def _value(self) -> datetime.timedelta: ...

@amends
class UUIDField:
    def _value(self) -> uuid.UUID: ...
