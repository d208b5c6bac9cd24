"""Statements that a server refuses."""

import psycopg2

from .postgres import dsn, failing

__all__ = ["dsn", "failing", "run"]


def run(code: str | None) -> None:
    connection = psycopg2.connect(failing(code))
    connection.autocommit = True
    connection.cursor().execute("x")
