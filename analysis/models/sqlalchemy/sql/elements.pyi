# SQL expressions are only built here.

from sqlalchemy.exc import _build

# Any column, function or condition. Whatever is done with one gives another.
class _Clause:
    def __getattr__(self, name):
        return self
    def __call__(self, *arguments, **keywords):
        _build()
        return self
    __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = __and__ = __or__ = __invert__ = __neg__ = __call__
    __add__ = __sub__ = __mul__ = __truediv__ = __mod__ = __getitem__ = __call__

@amends
class ColumnElement:
    def operate(self, op, *other, **keywords) -> _Clause:
        _build()
    reverse_operate = label = operate

@amends
class TextClause:
    def bindparams(self, *binds, **values):
        _build()
        return self

class _SelectText(TextClause): ...
