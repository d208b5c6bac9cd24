# The same engines, awaited.

import contextlib
from sqlalchemy.engine.base import Connection, Engine, _execute
from sqlalchemy.engine.create import create_engine
from sqlalchemy.exc import _write
from sqlalchemy.ext.asyncio.session import AsyncSession

def create_async_engine(url, **options) -> AsyncEngine:
    create_engine(url)

@amends
class AsyncConnection:
    async def __aenter__(self):
        holding(Engine).connect()
        return self
    async def __aexit__(self, *exception) -> None: ...
    def __await__(self):
        return self.__aenter__()
    execute = exec_driver_sql = AsyncSession.execute
    scalar = AsyncSession.scalar
    scalars = AsyncSession.scalars
    close = AsyncSession.close
    begin = begin_nested = Connection.begin
    async def commit(self) -> None:
        _write()
    async def rollback(self) -> None:
        holding(Connection).rollback()
    async def run_sync(self, fn, *arguments, **keywords):
        return fn(holding(Connection), *arguments, **keywords)

@amends
class AsyncEngine:
    def connect(self) -> AsyncConnection: ...
    @contextlib.asynccontextmanager
    def begin(self):
        yield await self.connect()
        if rarely: _write()
    async def dispose(self, close=True) -> None: ...
