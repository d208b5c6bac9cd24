# The client.

from pymongo import errors
from pymongo.synchronous.database import Database

def _set_up() -> None:
    if ...: raise errors.ConfigurationError  # pymongo.MongoClient(HOST, connect=False, missing=1)
    if rarely: raise errors.InvalidURI  # pymongo.MongoClient("mongodb://", connect=False)
    if rarely: raise ValueError  # pymongo.MongoClient("mongodb://127.0.0.1:x", connect=False)

@amends
class MongoClient:
    def __init__(self, *arguments, **options) -> None:
        _set_up()
    def __getitem__(self, name) -> Database:
        if rarely: raise errors.InvalidName  # pymongo.MongoClient(HOST, connect=False)["a b"]
    __getattr__ = __getitem__
    def close(self) -> None: ...
