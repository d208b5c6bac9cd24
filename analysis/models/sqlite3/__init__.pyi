# SQLite. A statement may fail with any subclass of `DatabaseError`.

class Warning(Exception): ...
class Error(Exception): ...
class InterfaceError(Error): ...
class DatabaseError(Error):
    __has_variants__ = True

class DataError(DatabaseError): ...
class IntegrityError(DatabaseError): ...
class InternalError(DatabaseError): ...
class NotSupportedError(DatabaseError): ...
class OperationalError(DatabaseError): ...
class ProgrammingError(DatabaseError): ...

class Cursor:
    def execute(self, sql, parameters=()):
        if ...: raise OperationalError  # sqlite3.connect(":memory:").execute("x")
        if ...: raise IntegrityError  # sqlite3.connect(":memory:").execute("create table t(a not null)").execute("insert into t values(null)")
        if ...: raise DatabaseError  # sqlite3.connect("binary").execute("create table t(a)")
        return self
    executescript = execute
    def executemany(self, sql, rows):
        for _ in rows: pass
        return self.execute(sql)
    def fetchone(self) -> tuple:
        if rarely: raise DatabaseError  # c = sqlite3.connect(":memory:").cursor(); c.close(); c.fetchone()
    def fetchall(self) -> list[tuple]:
        if rarely: raise DatabaseError  # c = sqlite3.connect(":memory:").cursor(); c.close(); c.fetchall()
    def fetchmany(self, size=...) -> list[tuple]:
        if rarely: raise DatabaseError  # c = sqlite3.connect(":memory:").cursor(); c.close(); c.fetchmany()
    def __iter__(self):
        return self.fetchall()
    def close(self) -> None: ...
    rowcount: int
    lastrowid: int

class Connection:
    def __init__(self, *arguments) -> None:
        if ...: raise OperationalError  # sqlite3.Connection("missing/data")
    def cursor(self, *arguments) -> Cursor:
        if rarely: raise ProgrammingError  # c = sqlite3.connect(":memory:"); c.close(); c.cursor()
    def commit(self) -> None:
        if ...: raise DatabaseError  # c = sqlite3.connect(":memory:"); c.close(); c.commit()
    def rollback(self) -> None:
        if ...: raise DatabaseError  # c = sqlite3.connect(":memory:"); c.close(); c.rollback()
    def execute(self, sql, parameters=()):
        return Cursor().execute(sql)
    executescript = execute
    def executemany(self, sql, rows):
        return Cursor().executemany(sql, rows)
    def __enter__(self):
        return self
    def __exit__(self, *exception) -> None:
        self.commit()
    def close(self) -> None: ...
    in_transaction: bool

def connect(*arguments) -> Connection:
    if ...: raise OperationalError  # sqlite3.connect("missing/data")
def register_adapter(type, adapter) -> None: ...
def register_converter(typename, converter) -> None: ...
sqlite_version: str
sqlite_version_info: tuple[int, int, int]
