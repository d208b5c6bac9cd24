# Connections.

import sqlite3

@amends
class Connection:
    async def _connect(self):
        sqlite3.connect("")
        return self
    async def _execute(self, fn, *arguments, **keywords):
        if ...: raise sqlite3.OperationalError  # await (await aiosqlite.connect(":memory:")).execute("x")
        if ...: raise sqlite3.IntegrityError  # await (await aiosqlite.connect(":memory:")).executescript("create table t(a not null); insert into t values(null)")
        if rarely: raise sqlite3.DatabaseError  # await (await aiosqlite.connect("binary")).execute("create table t(a)")
        if rarely: raise ValueError  # await aiosqlite.connect(":memory:").execute("x")
        return anything()
    async def close(self) -> None: ...
