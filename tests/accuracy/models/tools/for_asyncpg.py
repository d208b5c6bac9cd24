"""Statements that a server refuses."""

import asyncpg

from .postgres import dsn, failing, refusing_login

__all__ = ["dsn", "failing", "refusing_login", "run"]


async def run(code: str | None) -> None:
    await (await asyncpg.connect(failing(code))).execute("x")
