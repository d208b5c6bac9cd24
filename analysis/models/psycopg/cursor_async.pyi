# The same cursor, with coroutines.

from psycopg.cursor import _execute, _fetch

@amends
class AsyncCursor:
    async def execute(self, query, params=None, **options):
        _execute()
        return self
    async def executemany(self, query, params_seq, **options) -> None:
        for _ in params_seq: pass
        _execute()
    async def fetchone(self):
        _fetch()
        return anything()
    async def fetchall(self, *size) -> list:
        _fetch()
    fetchmany = fetchall
    async def __aiter__(self):
        yield await self.fetchone()
    async def close(self) -> None: ...
