# A validator's `ValueError` or `AssertionError` becomes a `ValidationError`. Anything else that it raises leaves as it is.

import builtins
from pydantic.errors import PydanticUserError
from pydantic.fields import FieldInfo
from pydantic.functional_validators import _Validator
from pydantic_core import PydanticSerializationError, ValidationError

def _run_validators(instance) -> None:
    if ...: members_of(instance, _Validator).run(instance)
    if ...: members_of(instance, ("model_post_init",))(anything())
    if ...: members_of(instance, BaseModel)._run_validators()
def _check(instance) -> None:
    try:
        _run_validators(instance)
    except (ValueError, AssertionError):
        pass
def _validate(instance):
    _check(instance)
    _refuse()
    return instance
def _refuse() -> None:
    if ...: raise ValidationError  # Item(count="many")
    if rarely: raise PydanticUserError  # Unfinished()
def _serialise() -> None:
    if rarely: raise PydanticSerializationError  # Item(count=1, extra=object()).model_dump_json()

@amends
class BaseModel:
    model_fields: dict[str, FieldInfo]
    _run_validators = _run_validators
    def __init__(self, /, **data) -> None:
        _check(self)
        if data and not is_known(data):
            _refuse()
        elif members_of(self, _Validator) is not None:
            if nearby: _refuse()
        # Fields that are written out have mostly had their types checked.
        elif locally: _refuse()
    @classmethod
    def model_validate(cls, obj, **options):
        return _validate(holding(cls))
    model_validate_json = model_validate_strings = parse_obj = parse_raw = from_orm = model_validate
    @classmethod
    def model_construct(cls, _fields_set=None, **values):
        return holding(cls)
    construct = model_construct
    def model_copy(self, **options):
        return self
    copy = model_copy
    def model_dump(self, **options) -> builtins.dict[str, object]:
        _serialise()
    def model_dump_json(self, **options) -> str:
        _serialise()
    dict = model_dump
    json = model_dump_json
    @classmethod
    def model_json_schema(cls, *arguments, **options) -> builtins.dict[str, object]:
        if rarely: raise PydanticUserError  # Unfinished.model_json_schema()
    def __getattr__(self, item):
        if rarely: raise AttributeError  # Item(count=1).missing
        return anything()
    def __setattr__(self, name, value) -> None:
        # Only a model that is frozen, or that validates assignments.
        if rarely: raise ValidationError  # Item(count=1).count = 2
        if rarely: raise ValueError  # Unfinished.model_construct().missing = 2
    def __eq__(self, other) -> bool: ...
    def __repr__(self) -> str: ...
    __str__ = __repr__
    def __iter__(self) -> list[tuple[str, object]]: ...
