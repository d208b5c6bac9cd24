# The abstract classes. Their mixin methods call the abstract ones, which a subclass supplies.

class Callable:
    __stands_for__ = _callable

class Hashable:
    __stands_for__ = object

class Sized:
    __stands_for__ = object

class Container:
    __stands_for__ = object

class Awaitable:
    __stands_for__ = _iterator

class Coroutine(Awaitable):
    __stands_for__ = object

class Iterable:
    __stands_for__ = _iterator

class Reversible(Iterable):
    __stands_for__ = _iterator

class Iterator(Iterable):
    __stands_for__ = _iterator
    def __iter__(self):
        return self

class Generator(Iterator):
    __stands_for__ = _iterator
    def __next__(self):
        return self.send(None)

class AsyncIterable:
    __stands_for__ = _iterator

class AsyncIterator(AsyncIterable):
    __stands_for__ = _iterator
    def __aiter__(self):
        return self

class AsyncGenerator(AsyncIterator):
    __stands_for__ = _iterator

class Collection(Sized, Iterable, Container):
    __stands_for__ = list

class Sequence(Reversible, Collection):
    __stands_for__ = list
    def __iter__(self):
        try:
            yield self[0]
        except IndexError:
            pass
    __reversed__ = __iter__
    def __contains__(self, value) -> bool:
        for _ in self: pass
    def count(self, value) -> int:
        for _ in self: pass
    def index(self, value, start=0, stop=None) -> int:
        for _ in self: pass
        if ...: raise ValueError  # collections.abc.Sequence.index([], 0)

class MutableSequence(Sequence):
    __stands_for__ = list
    def append(self, value) -> None:
        self.insert(len(self), value)
    def extend(self, values) -> None:
        for value in values:
            self.append(value)
    def __iadd__(self, values):
        self.extend(values)
        return self
    def pop(self, index=-1):
        del self[index]
        return self[index]
    def remove(self, value) -> None:
        del self[self.index(value)]
    def reverse(self) -> None:
        self[0] = self[0]
    def clear(self) -> None:
        try:
            self.pop()
        except IndexError:
            pass

class Set(Collection):
    __stands_for__ = set
    def isdisjoint(self, other) -> bool:
        for _ in self: pass
        for _ in other: pass
    __le__ = __lt__ = __ge__ = __gt__ = isdisjoint
    def __or__(self, other):
        self.isdisjoint(other)
        return self
    __and__ = __sub__ = __xor__ = __or__

class MutableSet(Set):
    __stands_for__ = set
    def remove(self, value) -> None:
        if ...: raise KeyError  # collections.abc.MutableSet.remove(set(), 0)
        self.discard(value)
    def pop(self):
        for value in self:
            self.discard(value)
            return value
        raise KeyError  # collections.abc.MutableSet.pop(set())
    def clear(self) -> None:
        for value in self:
            self.discard(value)
    def __ior__(self, values):
        for value in values:
            self.add(value)
        return self

class Mapping(Collection):
    __stands_for__ = dict
    def get(self, key, default=None):
        try:
            return self[key]
        except KeyError:
            pass
        return default
    def __contains__(self, key) -> bool:
        Mapping.get(self, key)
    def keys(self):
        for key in self:
            yield key
    def values(self):
        for key in self:
            yield Mapping.get(self, key)
    def items(self):
        for key in self:
            yield key, Mapping.get(self, key)

class MutableMapping(Mapping):
    __stands_for__ = dict
    def pop(self, key, default=...):
        if default is ...:
            del self[key]
            return self[key]
        try:
            del self[key]
        except KeyError:
            pass
        return Mapping.get(self, key, default)
    def popitem(self):
        for key in self:
            return key, MutableMapping.pop(self, key)
        raise KeyError  # collections.abc.MutableMapping.popitem({})
    def clear(self) -> None:
        for key in self:
            MutableMapping.pop(self, key, None)
    def update(self, source=(), /, **keywords) -> None:
        for _ in source: pass
        if ...:
            self[_keys_in(source)] = _values_in(source) or element_of(keywords.values())
    def setdefault(self, key, default=None):
        if ...:
            self[key] = default
        return Mapping.get(self, key, default)

class MappingView(Sized):
    __stands_for__ = list

class KeysView(MappingView, Set):
    __stands_for__ = set

class ValuesView(MappingView, Collection):
    __stands_for__ = list

class ItemsView(MappingView, Set):
    __stands_for__ = object
