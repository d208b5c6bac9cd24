# The same client, with coroutines.

from pymongo.asynchronous.database import AsyncDatabase
from pymongo.synchronous.mongo_client import MongoClient, _set_up

@amends
class AsyncMongoClient:
    def __init__(self, *arguments, **options) -> None:
        _set_up()
    def __getitem__(self, name) -> AsyncDatabase:
        holding(MongoClient)[name]
    __getattr__ = __getitem__
    async def close(self) -> None: ...
