# A model of one value.

from pydantic.main import _validate

@amends
class RootModel:
    def __init__(self, /, root=..., **data) -> None:
        _validate(self)
