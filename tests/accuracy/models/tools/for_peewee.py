"""A table in memory."""

import peewee


def table(path: str = ":memory:", create: bool = True) -> type[peewee.Model]:
    class Item(peewee.Model):
        name = peewee.CharField()

        class Meta:
            database = peewee.SqliteDatabase(path)

    if create:
        Item.create_table()
    return Item
