# Connections. The cursors are read from source, and end in `query`.

from pymysql import err
from pymysql.cursors import Cursor

@amends
class Connection:
    def __init__(self, **options) -> None:
        self.connect()
    def connect(self, sock=None) -> None:
        if ...: raise err.OperationalError  # pymysql.connect(host=HOST, port=refusing_port())
    def cursor(self, cursor=None):
        return holding(Cursor)
    def query(self, sql, unbuffered=False) -> int:
        self.commit()
        if ...: raise err.IntegrityError  # failing(1062).query("x")
        if ...: raise err.DataError  # failing(1406).query("x")
        if ...: raise err.ProgrammingError  # failing(1064).query("x")
        if rarely: raise err.NotSupportedError  # failing(1235).query("x")
    def commit(self) -> None:
        if ...: raise err.OperationalError  # failing(1213).commit()
        if rarely: raise err.InternalError  # failing(1).commit()
        if rarely: raise err.InterfaceError  # c = failing(1); c.close(); c.commit()
    begin = rollback = commit
