# The same databases, with coroutines.

from pymongo.asynchronous.collection import AsyncCollection
from pymongo.synchronous.collection import _read
from pymongo.synchronous.database import Database

@amends
class AsyncDatabase:
    def __getitem__(self, name) -> AsyncCollection:
        holding(Database)[name]
    __getattr__ = __getitem__
    async def command(self, *arguments, **options) -> dict:
        _read()
