# A cursor gets all its rows when the statement runs.

from pymysql import err
from pymysql.connections import Connection

@amends
class Cursor:
    def execute(self, query, args=None) -> int:
        holding(Connection).query(query)
    executemany = execute
    def fetchone(self):
        if rarely: raise err.ProgrammingError  # failing(1).cursor().fetchone()
        return anything()
    def fetchall(self, *size) -> list:
        self.fetchone()
    fetchmany = fetchall
    def __enter__(self):
        return self
    def __exit__(self, *exception) -> None: ...
    def close(self) -> None: ...
