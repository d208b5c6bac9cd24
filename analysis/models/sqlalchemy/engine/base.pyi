# Engines and connections.

import contextlib
from sqlalchemy.engine.result import Result
from sqlalchemy.exc import InvalidRequestError, TimeoutError, _read, _write
from sqlalchemy.sql.elements import _SelectText
from sqlalchemy.sql.selectable import Select

def _execute(statement):
    if isinstance(statement, (Select, _SelectText)):
        _read()
        # A session first writes what it has been given.
        if rarely: _write()
        return holding(Result, held(statement, 0))
    _write()
    return holding(Result, anything())

class _Transaction:
    is_active: bool
    def __with__(self):
        yield self
        self.commit()
    def commit(self) -> None:
        _write()
    def rollback(self) -> None:
        if rarely: _read()
    close = rollback

@amends
class Connection:
    def __enter__(self):
        return self
    def __exit__(self, *exception) -> None: ...
    def close(self) -> None: ...
    def execute(self, statement, *arguments, **options):
        return _execute(statement)
    exec_driver_sql = execute
    def scalar(self, statement, *arguments, **options):
        return _execute(statement).scalar()
    def scalars(self, statement, *arguments, **options):
        return _execute(statement).scalars()
    def begin(self) -> _Transaction:
        if rarely: raise InvalidRequestError  # c = engine().connect(); c.begin(); c.begin()
    begin_nested = begin
    commit = _Transaction.commit
    rollback = _Transaction.rollback

@amends
class Engine:
    def connect(self) -> Connection:
        _read()
        if rarely: raise TimeoutError  # e = sqlalchemy.create_engine("sqlite:///new", pool_size=1, max_overflow=0, pool_timeout=0); c = e.connect(); e.connect()
    @contextlib.contextmanager
    def begin(self):
        yield self.connect()
        if rarely: _write()
    def dispose(self, close=True) -> None: ...
