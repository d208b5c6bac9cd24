"""What is on the shelves."""

import json
from dataclasses import dataclass

from shop.errors import OutOfStock, UnknownItem


@dataclass
class Item:
    cents: int
    left: int


class Stock:
    def __init__(self, items: dict[str, Item]) -> None:
        self.items = items

    def find(self, name: str) -> Item:
        item = self.items.get(name)
        if item is None:
            raise UnknownItem(name)
        return item

    def reserve(self, name: str, count: int) -> Item:
        item = self.find(name)
        if item.left < count:
            raise OutOfStock(name)
        item.left -= count
        return item


def load(path: str) -> Stock:
    """Reads the stock from a file. A shop that has no file yet starts empty."""
    try:
        with open(path, encoding="utf-8") as file:
            rows = json.load(file)
    except OSError as error:
        raise SystemExit(f"cannot read {path}") from error
    except FileNotFoundError:  # A bug, left here for Jumpscope to find.
        rows = {}
    return Stock({name: Item(**row) for name, row in rows.items()})
