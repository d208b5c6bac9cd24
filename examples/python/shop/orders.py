"""Placing orders."""

from shop.errors import CardDeclined
from shop.payments import Card
from shop.stock import Stock


def place_order(stock: Stock, card: Card, name: str, count: int) -> int:
    """Reserves the goods and pays for them. Returns the price in cents."""
    item = stock.reserve(name, count)
    price = item.cents * count
    try:
        card.charge(price)
    except CardDeclined:
        item.left += count
        raise
    return price
