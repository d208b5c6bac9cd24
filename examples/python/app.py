"""Buys two of each item that is named: python app.py tea mug kettle"""

import sys

from shop.errors import CardDeclined, OutOfStock
from shop.orders import place_order
from shop.payments import Card
from shop.stock import Stock, load


def buy(stock: Stock, card: Card, name: str) -> str:
    try:
        price = place_order(stock, card, name, 2)
    except OutOfStock:
        return "sold out"
    except CardDeclined:
        return "card declined"
    return f"paid {price / 100:.2f}"


def main(names: list[str]) -> None:
    stock = load("stock.json")
    card = Card(limit=5000)
    for name in names:
        print(name, buy(stock, card, name))


if __name__ == "__main__":
    main(sys.argv[1:])
