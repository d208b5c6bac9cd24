# Databases.

from pymongo import errors
from pymongo.synchronous.collection import Collection, _read

@amends
class Database:
    def __getitem__(self, name) -> Collection:
        if rarely: raise errors.InvalidName  # pymongo.MongoClient(HOST, connect=False).a["$"]
    __getattr__ = __getitem__
    def command(self, *arguments, **options) -> dict:
        _read()
