# Connections. A deferred constraint fails when the transaction is committed.

from psycopg import errors
from psycopg.cursor import Cursor, _execute

def _connect() -> None:
    if ...: raise errors.OperationalError  # psycopg.connect(dsn(refusing_port()))
    if rarely: raise errors.ProgrammingError  # psycopg.connect("x")

def _commit() -> None:
    if ...: raise errors.OperationalError  # c = psycopg.connect(failing(None)); c.close(); c.commit()
    if rarely:
        _execute()

@amends
class Connection:
    @classmethod
    def connect(cls, conninfo="", **options):
        _connect()
        return holding(cls)
    def cursor(self, *name, **options) -> Cursor:
        if rarely: raise errors.OperationalError  # c = psycopg.connect(failing(None)); c.close(); c.cursor()
    def execute(self, query, params=None, **options) -> Cursor:
        _execute()
    def commit(self) -> None:
        _commit()
    rollback = commit
    def __exit__(self, *exception) -> None:
        _commit()
    def close(self) -> None: ...
