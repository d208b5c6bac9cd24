# Collections.

from bson.errors import InvalidDocument
from pymongo import errors, results
from pymongo.synchronous.command_cursor import CommandCursor
from pymongo.synchronous.cursor import Cursor

def _read():
    if ...: raise errors.ServerSelectionTimeoutError  # collection(refusing_port(), 0.01).find_one()
    if ...: raise errors.AutoReconnect  # answering(None).find_one()
    if ...: raise errors.OperationFailure  # answering({"ok": 0, "code": 13, "errmsg": "x"}).find_one()
    if rarely: raise errors.ExecutionTimeout  # answering({"ok": 0, "code": 50, "errmsg": "x"}).find_one()
    if rarely: raise errors.NotPrimaryError  # answering({"ok": 0, "code": 10107, "errmsg": "x"}).find_one()
    if rarely: raise InvalidDocument  # answering(None).find_one({"a": object()})
    if rarely: raise TypeError  # answering(None).find(1)
    if rarely: raise errors.InvalidOperation  # c = answering(None); c.database.client.close(); c.find_one()
    return anything()

def _write():
    if ...: raise errors.DuplicateKeyError  # answering(DUPLICATE).insert_one({})
    if ...: raise errors.WriteError  # answering({"ok": 1, "writeErrors": [{"code": 121}]}).insert_one({})
    if rarely: raise errors.WriteConcernError  # answering({"ok": 1, "writeConcernError": {"code": 100}}).insert_one({})
    if rarely: raise ValueError  # answering(None).update_one({}, {"a": 1})
    return _read()

def _write_many() -> None:
    if ...: raise errors.BulkWriteError  # answering(DUPLICATE).insert_many([{}])
    _read()

@amends
class Collection:
    def find(self, *arguments, **options) -> Cursor: ...
    def find_one(self, *arguments, **options):
        return _read()
    find_one_and_delete = distinct = count_documents = estimated_document_count = create_index = find_one
    def aggregate(self, *arguments, **options) -> CommandCursor:
        _read()
    def delete_one(self, *arguments, **options) -> results.DeleteResult:
        _read()
    delete_many = delete_one
    def insert_one(self, *arguments, **options) -> results.InsertOneResult:
        _write()
    def update_one(self, *arguments, **options) -> results.UpdateResult:
        _write()
    update_many = replace_one = update_one
    def find_one_and_update(self, *arguments, **options):
        return _write()
    find_one_and_replace = find_one_and_update
    def insert_many(self, documents, *arguments, **options) -> results.InsertManyResult:
        for _ in documents: pass
        _write_many()
    def bulk_write(self, *arguments, **options) -> results.BulkWriteResult:
        _write_many()
