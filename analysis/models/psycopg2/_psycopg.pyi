# The server's SQLSTATE selects a subclass, such as `errors.UniqueViolation`.

class Warning(Exception):
    __module__ = "psycopg2"
class Error(Exception):
    __module__ = "psycopg2"
    pgcode: str
    pgerror: str
class InterfaceError(Error):
    __module__ = "psycopg2"
class DatabaseError(Error):
    __module__ = "psycopg2"
    __has_variants__ = True
class DataError(DatabaseError):
    __module__ = "psycopg2"
    __has_variants__ = True
class IntegrityError(DatabaseError):
    __module__ = "psycopg2"
    __has_variants__ = True
class OperationalError(DatabaseError):
    __module__ = "psycopg2"
    __has_variants__ = True
class ProgrammingError(DatabaseError):
    __module__ = "psycopg2"
    __has_variants__ = True
class InternalError(DatabaseError):
    __module__ = "psycopg2"
class NotSupportedError(DatabaseError):
    __module__ = "psycopg2"

def _use() -> None:
    if rarely: raise InterfaceError  # c = psycopg2.connect(failing(None)); c.close(); c.cursor()

class cursor:
    rowcount: int
    def execute(self, query, vars=None) -> None:
        if ...: raise OperationalError  # run(None)
        if ...: raise IntegrityError  # run("23505")
        if ...: raise DataError  # run("22012")
        if ...: raise ProgrammingError  # run("42601")
        if rarely: raise DatabaseError  # run("XX000")
        if rarely: raise ValueError  # psycopg2.connect(failing(None)).cursor().execute("%s", ["\0"])
        _use()
    callproc = execute
    def executemany(self, query, vars_list) -> None:
        for _ in vars_list: pass
        self.execute(query)
    def fetchone(self):
        _use()
        if rarely: raise ProgrammingError  # psycopg2.connect(failing(None)).cursor().fetchone()
        return anything()
    def fetchall(self, *size) -> list:
        self.fetchone()
    fetchmany = fetchall
    def __iter__(self):
        yield self.fetchone()
    def __enter__(self):
        return self
    def __exit__(self, *exception) -> None: ...
    def close(self) -> None: ...

_Cursor = cursor

class connection:
    autocommit: bool
    closed: int
    def cursor(self, *arguments, **options) -> _Cursor:
        _use()
    def commit(self) -> None:
        if ...: raise OperationalError  # run(None)
        if rarely:
            self.cursor().execute("")
    rollback = commit
    def __enter__(self):
        return self
    def __exit__(self, *exception) -> None:
        self.commit()
    def close(self) -> None: ...
