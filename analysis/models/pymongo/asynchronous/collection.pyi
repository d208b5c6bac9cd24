# The same collections, with coroutines.

from pymongo.synchronous.collection import _read, _write, _write_many

class _Cursor:
    def sort(self, *arguments, **options):
        return self
    limit = skip = batch_size = sort
    async def __aiter__(self):
        yield _read()
    async def to_list(self, length=None) -> list:
        _read()

@amends
class AsyncCollection:
    def find(self, *arguments, **options) -> _Cursor: ...
    async def aggregate(self, *arguments, **options) -> _Cursor:
        _read()
    async def find_one(self, *arguments, **options):
        return _read()
    find_one_and_delete = distinct = count_documents = create_index = delete_one = delete_many = find_one
    async def insert_one(self, *arguments, **options):
        return _write()
    update_one = update_many = replace_one = find_one_and_update = find_one_and_replace = insert_one
    async def insert_many(self, *arguments, **options):
        _write_many()
        return anything()
    bulk_write = insert_many
