"""Models to validate."""

from pydantic import BaseModel, create_model


class Item(BaseModel, frozen=True, extra="allow"):
    count: int


Unfinished = create_model("Unfinished", part=("Missing", None))
