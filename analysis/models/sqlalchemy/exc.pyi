# What a statement can raise, on any database. The drivers' errors are wrapped in these.

def _read() -> None:
    if locally: raise OperationalError  # session().execute(text("select * from missing"))
    if rarely: raise ProgrammingError  # session().execute(text("select :a"), {"a": object()})
    if rarely: raise StatementError  # session().execute(text("select :a"))
def _write() -> None:
    _read()
    if ...: raise IntegrityError  # s = session(); s.add(User(login=None)); s.commit()
    if rarely: raise DataError  # s = session(); s.execute(text("select zeroblob(2000000000)"))
def _build() -> None:
    if rarely: raise ArgumentError  # select(object())
def _one_at_most() -> None:
    if nearby: raise MultipleResultsFound  # session().execute(text("select 1 union select 2")).one_or_none()
def _one_at_least() -> None:
    if ...: raise NoResultFound  # session().execute(select(User)).one()
