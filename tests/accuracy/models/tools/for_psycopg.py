"""Statements that a server refuses."""

import psycopg

from .postgres import dsn, failing

__all__ = ["dsn", "failing", "run"]


def run(code: str | None) -> None:
    psycopg.connect(failing(code), autocommit=True).execute("x")
