# Making a model's class.

from pydantic.errors import PydanticUserError

@amends
class ModelMetaclass:
    def __new__(mcs, *arguments, **keywords):
        if rarely: raise PydanticUserError  # type("Model", (pydantic.BaseModel,), {"field": 1})
        return anything()
    def __getattr__(self, item):
        if rarely: raise AttributeError  # Item.missing
        return anything()
