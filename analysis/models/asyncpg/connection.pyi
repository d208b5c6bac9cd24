# Connections.

from asyncio import TimeoutError
from asyncpg import exceptions
from asyncpg.exceptions._base import ClientConfigurationError, InterfaceError, PostgresError

def _connect() -> None:
    if ...: raise OSError  # await asyncpg.connect(dsn(refusing_port()))
    if ...: raise TimeoutError  # await asyncpg.connect(dsn(silent_port()), timeout=0.05)
    if ...: raise exceptions.InvalidPasswordError  # await asyncpg.connect(refusing_login("28P01"))
    if ...: raise PostgresError  # await asyncpg.connect(refusing_login("3D000"))
    if rarely: raise ClientConfigurationError  # await asyncpg.connect("x")

def _execute(timeout) -> None:
    if ...: raise PostgresError  # await run("42601")
    if ...: raise exceptions.UniqueViolationError  # await run("23505")
    if ...: raise exceptions.ConnectionDoesNotExistError  # await run(None)
    if timeout is not None:
        if ...: raise TimeoutError  # await (await asyncpg.connect(failing("42601"))).execute("x", timeout=0)
    if rarely: raise InterfaceError  # c = await asyncpg.connect(failing(None)); c.terminate(); await c.execute("x")

async def connect(dsn=None, **options) -> Connection:
    _connect()

@amends
class Connection:
    async def execute(self, query, *arguments, timeout=None, **options) -> str:
        _execute(timeout)
    executemany = execute
    async def fetch(self, query, *arguments, timeout=None, **options) -> list:
        _execute(timeout)
    async def fetchrow(self, query, *arguments, timeout=None, **options):
        _execute(timeout)
        return anything()
    fetchval = fetchrow
    async def close(self, **options) -> None: ...
