# The same connection, with coroutines.

from psycopg.connection import Connection, _commit, _connect
from psycopg.cursor import _execute
from psycopg.cursor_async import AsyncCursor

@amends
class AsyncConnection:
    @classmethod
    async def connect(cls, conninfo="", **options):
        _connect()
        return holding(cls)
    def cursor(self, *name, **options) -> AsyncCursor:
        holding(Connection).cursor()
    async def execute(self, query, params=None, **options) -> AsyncCursor:
        _execute()
    async def commit(self) -> None:
        _commit()
    rollback = commit
    async def __aexit__(self, *exception) -> None:
        _commit()
    async def close(self) -> None: ...
