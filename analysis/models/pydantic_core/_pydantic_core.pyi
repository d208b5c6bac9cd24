# The compiled part of pydantic.

class ValidationError(ValueError):
    title: str
    def errors(self, **options) -> list[dict[str, object]]: ...
    def error_count(self) -> int: ...
    def json(self, **options) -> str: ...
    @classmethod
    def from_exception_data(cls, title, line_errors, *arguments, **options):
        return holding(cls)

class PydanticCustomError(ValueError): ...
class PydanticSerializationError(ValueError): ...

def from_json(data, **options):
    if ...: raise ValueError  # pydantic_core.from_json("{")
    return anything()
def to_json(value, **options) -> bytes:
    if ...: raise PydanticSerializationError  # pydantic_core.to_json(object())
def to_jsonable_python(value, **options):
    to_json(value)
    return anything()
