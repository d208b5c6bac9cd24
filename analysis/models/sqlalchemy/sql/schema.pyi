# Read through a mapped object, a column is its value.

from sqlalchemy.exc import _build, _read
from sqlalchemy.sql.elements import _Clause

@amends
class Column:
    def __init__(self, *arguments, **options) -> None:
        _build()
    def __get__(self, instance, owner):
        return _Clause() if instance is None else anything()

@amends
class MetaData:
    def create_all(self, *arguments, **options) -> None:
        _read()
    drop_all = reflect = create_all
