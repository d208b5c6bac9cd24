# A cursor fetches as it is iterated.

from pymongo.synchronous.collection import _read

@amends
class CommandCursor:
    def __iter__(self):
        yield _read()
    def to_list(self, length=None) -> list:
        _read()
