# A pool connects when it is awaited, and again when it needs another connection.

from asyncio import TimeoutError
from asyncpg.connection import Connection, _connect

class _Lease:
    async def __aenter__(self) -> Connection:
        if rarely:
            _connect()
    async def __aexit__(self, *exception) -> None: ...
    def __await__(self):
        yield
        if rarely:
            _connect()
        return holding(Connection)

def create_pool(dsn=None, **options) -> Pool: ...

@amends
class Pool:
    async def _async__init__(self):
        _connect()
        return self
    def acquire(self, **options) -> _Lease: ...
    async def release(self, connection, **options) -> None: ...
    async def close(self) -> None: ...
