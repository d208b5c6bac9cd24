# An adapter holds an instance of its type.

import typing
from pydantic.errors import PydanticSchemaGenerationError
from pydantic.main import _serialise, _validate

@amends
class TypeAdapter:
    __holds__ = True
    def __new__(cls, type=object, **options):
        return holding(cls, typing.cast(type, anything()))
    def __init__(self, type, **options) -> None:
        if rarely: raise PydanticSchemaGenerationError  # pydantic.TypeAdapter(socket.socket)
    def validate_python(self, object, /, **options):
        _validate(held(self, 0) or held(held(self, 0), 0))
        return held(self, 0)
    validate_json = validate_strings = validate_python
    def dump_python(self, instance, /, **options):
        _serialise()
        return anything()
    def dump_json(self, instance, /, **options) -> bytes:
        _serialise()
