class Callable:
    __stands_for__ = _callable

class Iterable:
    __stands_for__ = _iterator

class Iterator(Iterable):
    __stands_for__ = _iterator
    def __iter__(self):
        return self
