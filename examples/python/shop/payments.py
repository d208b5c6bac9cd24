"""Taking money."""

from shop.errors import CardDeclined


class Card:
    def __init__(self, limit: int) -> None:
        self.limit = limit

    def covers(self, cents: int) -> bool:
        return cents <= self.limit

    def charge(self, cents: int) -> None:
        if not self.covers(cents):
            raise CardDeclined(cents)
        self.limit -= cents
