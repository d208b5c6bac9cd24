# Serializers run their own `validate` and `get_` methods, and those of the serializers within them.

from django.core.exceptions import ValidationError as DjangoValidationError
from django.db.utils import _read, _write
from rest_framework.exceptions import ValidationError

@amends
class BaseSerializer:
    def __new__(cls, *arguments, **options):
        return holding(cls)
    def __init__(self, instance=None, data=..., **options) -> None: ...
    def _validate(self) -> None:
        if ...: members_of(self, "validate_")(anything())
        if ...: members_of(self, ("validate", "to_internal_value"))(dict())
        if ...: members_of(self, BaseSerializer)._validate()
    def is_valid(self, *, raise_exception=False) -> bool:
        if rarely: raise AssertionError  # Signup().is_valid()
        try:
            self._validate()
        except (ValidationError, DjangoValidationError):
            pass
        if raise_exception:
            if ...: raise ValidationError  # Signup(data={}).is_valid(raise_exception=True)
    @property
    def validated_data(self) -> dict[str, object]:
        if rarely: raise AssertionError  # Signup(data={}).validated_data
    errors = validated_data
    def _represent(self) -> dict[str, object]:
        if rarely: raise AttributeError  # Signup(object()).data
        _read()
        if ...: members_of(self, "get_")(anything())
        if ...: members_of(self, BaseSerializer)._represent()
    @property
    def data(self):
        members_of(self, ("to_representation",))(anything())
        return self._represent()
    def save(self, **keywords):
        if ...:
            return self.update(anything(), self.validated_data)
        return self.create(self.validated_data)

@amends
class Serializer:
    data = BaseSerializer.data
    errors = BaseSerializer.errors
    def to_representation(self, instance):
        return self._represent()
    def to_internal_value(self, data) -> dict[str, object]:
        if ...: raise ValidationError  # Signup().to_internal_value({})
    run_validation = to_internal_value

@amends
class ModelSerializer:
    def create(self, validated_data):
        _write()
        instance = holding(element_of(self.Meta.model for _ in ()))
        special(instance, "save")
        return instance
    def update(self, instance, validated_data):
        return ModelSerializer.create(self, validated_data)
