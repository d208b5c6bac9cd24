# What any statement can raise, on any database.

from django.utils.connection import ConnectionDoesNotExist

def _read() -> None:
    if rarely: raise OperationalError  # Unmigrated.objects.count()
    if rarely: raise ProgrammingError  # cursor().execute("select %s", [object()])
def _store(row) -> None:
    if has_unique(row):
        _write()
    elif locally:
        _write()
def _write() -> None:
    _read()
    if ...: raise IntegrityError  # customer(); customer()

class _Cursor:
    rowcount: int
    lastrowid: int
    description: list[tuple]
    def __enter__(self):
        return self
    def __exit__(self, *exception) -> None: ...
    def __iter__(self):
        return [self.fetchone()]
    def execute(self, sql, params=None):
        _write()
        if ...: raise OperationalError  # cursor().execute("select * from missing")
        if ...: raise ProgrammingError  # cursor().execute("select %s", [object()])
        return self
    executemany = execute
    def fetchone(self) -> tuple: ...
    def fetchmany(self, size=...) -> list[tuple]: ...
    def fetchall(self) -> list[tuple]: ...
    def close(self) -> None: ...

class _Connection:
    alias: str
    vendor: str
    in_atomic_block: bool
    settings_dict: dict[str, object]
    def cursor(self) -> _Cursor:
        self.ensure_connection()
    def ensure_connection(self) -> None:
        if ...: raise OperationalError  # django.db.connections["unreachable"].ensure_connection()
    connect = ensure_connection
    def close(self) -> None: ...
    close_if_unusable_or_obsolete = close
    def is_usable(self) -> bool: ...

@amends
class ConnectionHandler:
    def __getitem__(self, alias) -> _Connection:
        if rarely: raise ConnectionDoesNotExist  # django.db.connections["missing"]

@amends
class ConnectionRouter:
    def db_for_read(self, model, **hints) -> str:
        if rarely: anything()()
    db_for_write = db_for_read
