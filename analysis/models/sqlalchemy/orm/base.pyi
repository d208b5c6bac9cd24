# `Mapped[T]` is a `T` on an object, and a column on its class.

from sqlalchemy.sql.elements import _Clause

@amends
class Mapped:
    __holds__ = __made_by_annotation__ = True
    def __get__(self, instance, owner):
        return _Clause() if instance is None else held(self, 0)
    def __set__(self, instance, value) -> None: ...
