# The containers. `ChainMap` and the `User` classes are read from their source.

class _record(tuple):
    def __new__(cls, *fields, **named):
        return holding(cls, element_of(fields) or element_of(named.values()))
    def __getattr__(self, name):
        return held(self, 0)
    def _replace(self, **changes):
        return self
    @classmethod
    def _make(cls, items):
        return holding(cls, held([item for item in items], 0))
    def _asdict(self):
        return {"": held(self, 0)}
    _fields: tuple[str, ...] = ...

def namedtuple(typename, field_names, **options):
    return _record

class OrderedDict(dict):
    def move_to_end(self, key, last=...) -> None:
        if ...: raise KeyError  # collections.OrderedDict().move_to_end(0)

class defaultdict(dict):
    def __new__(cls, default_factory=None, /, *arguments, **keywords):
        return holding(cls, anything(), element_of(_results(default_factory)))
    def __init__(self, default_factory=None, source=(), /, **keywords) -> None:
        # Charged here, since an item that is missing later cannot be told from one that is there.
        if ...:
            default_factory()
        for _ in source: pass
    def __getitem__(self, key):
        special(self, "__missing__", key)
        return held(self, 1)

class Counter(dict):
    def __new__(cls, items=(), /, **keywords):
        return holding(cls, element_of(items), 0)
    def subtract(self, items=(), /, **keywords) -> None:
        for _ in items: pass
    __init__ = update = subtract
    def __getitem__(self, key) -> int: ...
    def __delitem__(self, elem) -> None: ...
    def total(self) -> int: ...
    def most_common(self, n=None):
        return [(held(self, 0), 0)]
    def elements(self):
        return [held(self, 0)]

class deque:
    __holds__ = True
    def __new__(cls, iterable=(), maxlen=None):
        return holding(cls, element_of(iterable))
    def __init__(self, iterable=(), maxlen=None) -> None:
        for _ in iterable: pass
    def extend(self, items) -> None:
        for _ in items: pass
    extendleft = extend
    def append(self, *arguments) -> None: ...
    def appendleft(self, *arguments) -> None: ...
    def insert(self, *arguments) -> None: ...
    def clear(self, *arguments) -> None: ...
    def reverse(self, *arguments) -> None: ...
    def rotate(self, *arguments) -> None: ...
    def count(self, *arguments) -> int: ...
    def index(self, *arguments) -> int:
        if ...: raise ValueError  # collections.deque().index(0)
    def remove(self, *arguments) -> None:
        if ...: raise ValueError  # collections.deque().remove(0)
    def __setitem__(self, key, value) -> None:
        if ...: raise IndexError  # collections.deque()[0] = 1
    def __delitem__(self, key) -> None:
        if ...: raise IndexError  # del collections.deque()[0]
    def __getitem__(self, index):
        if ...: raise IndexError  # collections.deque()[0]
        return held(self, 0)
    def pop(self):
        if ...: raise IndexError  # collections.deque().pop()
        return held(self, 0)
    popleft = pop
    def copy(self):
        return self
    maxlen: int
