# The same sessions, awaited.

import contextlib
from sqlalchemy.engine.base import _execute, _Transaction
from sqlalchemy.orm.session import Session

@amends
class AsyncSession:
    sync_session: Session
    def __init__(self, bind=None, **options) -> None: ...
    async def __aenter__(self):
        return self
    async def __aexit__(self, *exception) -> None: ...
    async def close(self) -> None: ...
    def begin(self):
        return self.sync_session.begin()
    begin_nested = begin
    def add(self, instance, **options) -> None:
        self.sync_session.add(instance)
    def add_all(self, instances) -> None:
        self.sync_session.add_all(instances)
    async def delete(self, instance) -> None:
        self.add(instance)
    async def flush(self, objects=None) -> None:
        self.sync_session.commit()
    commit = flush
    async def rollback(self) -> None:
        self.sync_session.rollback()
    async def execute(self, statement, *arguments, **options):
        return _execute(statement)
    async def scalar(self, statement, *arguments, **options):
        return _execute(statement).scalar()
    async def scalars(self, statement, *arguments, **options):
        return _execute(statement).scalars()
    async def get(self, entity, ident, **options):
        return self.sync_session.get(entity, ident)
    async def get_one(self, entity, ident, **options):
        return self.sync_session.get_one(entity, ident)
    async def merge(self, instance, *arguments, **options):
        return self.sync_session.merge(instance)
    refresh = merge
    async def run_sync(self, fn, *arguments, **keywords):
        return fn(self.sync_session, *arguments, **keywords)

@amends
class async_sessionmaker:
    def __init__(self, bind=None, **options) -> None: ...
    def __call__(self, **options) -> AsyncSession: ...
    @contextlib.asynccontextmanager
    def begin(self):
        yield self()
        await self().commit()
