"""What can go wrong in the shop."""


class ShopError(Exception):
    """An order cannot be filled."""


class UnknownItem(ShopError):
    """The shop does not sell this item."""


class OutOfStock(ShopError):
    """Fewer are left than were asked for."""


class CardDeclined(ShopError):
    """The card does not cover the amount."""
