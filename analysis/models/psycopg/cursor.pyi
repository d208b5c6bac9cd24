# A cursor gets all its rows when the statement runs.

from psycopg import errors

def _execute() -> None:
    if ...: raise errors.OperationalError  # run(None)
    if ...: raise errors.IntegrityError  # run("23505")
    if ...: raise errors.DataError  # run("22012")
    if ...: raise errors.ProgrammingError  # run("42601")
    if rarely: raise errors.DatabaseError  # run("XX000")
    _fetch()

def _fetch() -> None:
    if rarely: raise errors.InterfaceError  # k = psycopg.connect(failing(None)).cursor(); k.close(); k.execute("x")
    if rarely: raise errors.ProgrammingError  # psycopg.connect(failing(None)).cursor().fetchone()

@amends
class Cursor:
    def execute(self, query, params=None, **options):
        _execute()
        return self
    def executemany(self, query, params_seq, **options) -> None:
        for _ in params_seq: pass
        _execute()
    def fetchone(self):
        _fetch()
        return anything()
    def fetchall(self, *size) -> list:
        _fetch()
    fetchmany = fetchall
    def __iter__(self):
        yield self.fetchone()
    def close(self) -> None: ...
