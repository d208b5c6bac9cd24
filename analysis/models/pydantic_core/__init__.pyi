# checked: pydantic-core 2.50.5

from pydantic_core._pydantic_core import PydanticCustomError, PydanticSerializationError, ValidationError, from_json, to_json, to_jsonable_python
