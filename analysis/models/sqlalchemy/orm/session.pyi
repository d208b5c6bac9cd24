# Sessions. What is added is written by the next flush or commit.

import contextlib
from sqlalchemy.engine.base import Engine, _execute, _Transaction
from sqlalchemy.exc import InvalidRequestError, PendingRollbackError, UnboundExecutionError, _build, _one_at_least, _read, _write
from sqlalchemy.orm.exc import StaleDataError, UnmappedInstanceError
from sqlalchemy.orm.query import Query

@amends
class Session:
    def __init__(self, bind=None, **options) -> None: ...
    def __enter__(self):
        return self
    def __exit__(self, *exception) -> None: ...
    def close(self) -> None: ...
    expire_all = expunge_all = close
    def add(self, instance, *arguments, **options) -> None:
        if rarely: raise UnmappedInstanceError  # session().add(object())
        if rarely: raise InvalidRequestError  # session().delete(User())
    delete = expire = expunge = add
    def add_all(self, instances) -> None:
        for instance in instances:
            self.add(instance)
    def commit(self) -> None:
        _write()
        if rarely: raise StaleDataError  # s = session(); s.add(u := User(login="a")); s.flush(); s.execute(text("delete from users")); u.login = "b"; s.commit()
        if rarely: raise PendingRollbackError  # failed_session().commit()
    def flush(self, *arguments, **options) -> None:
        self.commit()
    bulk_save_objects = bulk_insert_mappings = bulk_update_mappings = flush
    rollback = _Transaction.rollback
    def begin(self, nested=False) -> _Transaction:
        if rarely: raise InvalidRequestError  # s = session(); s.begin(); s.begin()
    begin_nested = begin
    def execute(self, statement, *arguments, **options):
        return _execute(statement)
    def scalar(self, statement, *arguments, **options):
        return _execute(statement).scalar()
    def scalars(self, statement, *arguments, **options):
        return _execute(statement).scalars()
    def query(self, entity=None, /, *entities, **options):
        _build()
        return holding(Query, holding(entity))
    def get(self, entity, ident, **options):
        return self.query(entity).first()
    def get_one(self, entity, ident, **options):
        _one_at_least()
        return self.get(entity, ident)
    def get_bind(self, *arguments, **options) -> Engine:
        if rarely: raise UnboundExecutionError  # sqlalchemy.orm.Session().get_bind()
    def merge(self, instance, **options):
        self.add(instance)
        _read()
        return instance
    def refresh(self, instance, *arguments, **options) -> None:
        self.merge(instance)

@amends
class sessionmaker:
    def __init__(self, bind=None, **options) -> None: ...
    def __call__(self, **options) -> Session: ...
    @contextlib.contextmanager
    def begin(self):
        yield self()
        self().commit()
