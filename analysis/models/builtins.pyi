# The built-in names. Every other model can use the helpers declared first.

import _io

held = intrinsic("held")
element_of = intrinsic("element_of")
holding = intrinsic("holding")
anything = intrinsic("anything")
special = intrinsic("special")
_class_of = intrinsic("class_of")
transparent = intrinsic("transparent")
amends = intrinsic("amends")
nested_class = intrinsic("nested_class")
members_of = intrinsic("members_of")
class_named = intrinsic("class_named")
referring = intrinsic("referring")
made_from = intrinsic("made_from")
rarely: bool
locally: bool
nearby: bool

def is_constant(value) -> bool: ...
def is_known(value) -> bool: ...
def names_unique(owner, keywords) -> bool: ...
def has_unique(row) -> bool: ...
def grouped(error): ...

getattr = intrinsic("getattr")
hasattr = intrinsic("hasattr")
setattr = intrinsic("setattr")
delattr = intrinsic("delattr")
super = intrinsic("super")
property = intrinsic("property")
staticmethod = intrinsic("staticmethod")
classmethod = intrinsic("classmethod")

NotImplemented = None
Ellipsis = None
__debug__: bool
__name__: str
__file__: str
__doc__: str
__package__: str
__path__: list[str]

class object:
    def __new__(cls, *arguments, **keywords):
        return holding(cls)
    def __init__(self, *arguments, **keywords) -> None: ...
    @classmethod
    def __init_subclass__(cls, **keywords) -> None: ...
    def __repr__(self) -> str: ...
    def __str__(self) -> str: ...
    def __format__(self, format_spec) -> str: ...
    def __eq__(self, value) -> bool: ...
    def __ne__(self, value) -> bool: ...
    def __lt__(self, value) -> bool: ...
    def __le__(self, value) -> bool: ...
    def __gt__(self, value) -> bool: ...
    def __ge__(self, value) -> bool: ...
    def __hash__(self) -> int: ...
    def __sizeof__(self) -> int: ...
    def __setattr__(self, name, value) -> None: ...
    def __delattr__(self, name) -> None: ...
    def __dir__(self) -> list[str]: ...
    def __getstate__(self): ...
    def __reduce__(self): ...
    def __reduce_ex__(self, protocol): ...
    def __getattribute__(self, name):
        if ...: raise AttributeError  # object().__getattribute__("x")
    __doc__: str = ...
    __module__: str = ...
    __dict__: dict[str, object] = ...

class type:
    def __new__(cls, subject, bases=..., *namespace, **keywords):
        if bases is ...:
            return _class_of(subject)
        else:
            return anything()
    def mro(self) -> list: ...
    def __subclasses__(self) -> list: ...
    def __instancecheck__(self, instance) -> bool: ...
    def __subclasscheck__(self, subclass) -> bool: ...
    __name__: str
    __qualname__: str
    __module__: str
    __doc__: str
    __mro__: tuple
    __bases__: tuple

class _function:
    __name__: str
    __qualname__: str
    __module__: str
    __doc__: str
    __annotations__: dict[str, object]
    # `functools.lru_cache` adds these.
    def cache_clear(self) -> None: ...
    def cache_info(self) -> tuple[int, int, int, int]: ...

class _module:
    __name__: str
    __file__: str
    __doc__: str
    __package__: str
    __path__: list[str]

class _property:
    setter = intrinsic("setter")
    deleter = intrinsic("deleter")
    def getter(self, function):
        return property(function)

# What a `@contextmanager` function gives, where it is no `with` statement's manager.
class _manager:
    def __call__(self, function):
        def inner(*arguments, **keywords):
            with self:
                return function(*arguments, **keywords)
        return inner
    def __enter__(self):
        with self as entered:
            return entered
    def __exit__(self, *exception):
        return anything()()
    async def __aenter__(self):
        return self.__enter__()
    async def __aexit__(self, *exception):
        return anything()()

class _callable:
    __holds__ = True
    def __call__(self, *arguments, **keywords):
        return held(self, 0)

class _generator:
    def __iter__(self):
        return self
    def __await__(self):
        return self
    def __aiter__(self):
        return self
    def __next__(self):
        return next(self)
    def send(self, value):
        return next(self)
    def throw(self, exception, *details):
        if ...: raise exception
        return next(self)
    def close(self) -> None:
        for _ in self: pass
    async def __anext__(self):
        return await anext(self)
    async def asend(self, value):
        return await anext(self)
    async def aclose(self) -> None:
        self.close()

class _iterator:
    __holds__ = True
    def __next__(self):
        if ...: raise StopIteration  # iter([]).__next__()
        return held(self, 0)

class int:
    def __new__(cls, value=0, base=10):
        if isinstance(value, float):
            if rarely: raise ValueError  # int(math.nan)
            if rarely: raise OverflowError  # int(math.inf)
        elif not isinstance(value, int):
            special(value, "__int__")
            if ...: raise ValueError  # int("x")
        return holding(cls)
    def bit_length(self) -> int: ...
    def bit_count(self) -> int: ...
    def conjugate(self, *arguments) -> int: ...
    @classmethod
    def from_bytes(cls, bytes, byteorder=..., **options) -> int: ...
    def __index__(self) -> int: ...
    def __int__(self) -> int: ...
    def as_integer_ratio(self) -> tuple[int, int]: ...
    def to_bytes(self, length=..., byteorder=..., **options) -> bytes:
        if locally: raise OverflowError  # (256).to_bytes(1, "big")
    real: int
    imag: int
    numerator: int
    denominator: int

class bool(int):
    def __new__(cls, value=False):
        special(value, "__bool__")
        return holding(cls)

class float:
    def __new__(cls, value=0):
        if not isinstance(value, (int, float)):
            special(value, "__float__")
            if ...: raise ValueError  # float("x")
        return holding(cls)
    def is_integer(self) -> bool: ...
    def hex(self) -> str: ...
    def conjugate(self) -> float: ...
    @classmethod
    def fromhex(cls, string) -> float:
        if ...: raise ValueError  # float.fromhex("x")
    def as_integer_ratio(self) -> tuple[int, int]:
        if ...: raise ValueError  # math.nan.as_integer_ratio()
        if ...: raise OverflowError  # math.inf.as_integer_ratio()
    real: float
    imag: float

class complex:
    def __init__(self, real=..., imag=...) -> None:
        if ...: raise ValueError  # complex("x")
    def conjugate(self) -> complex: ...
    real: float
    imag: float

class slice:
    def indices(self, *arguments) -> tuple[int, int, int]:
        if ...: raise ValueError  # slice(0, 1, 0).indices(1)
    start: int
    stop: int
    step: int

class str:
    def __new__(cls, object="", encoding=..., errors=...):
        if encoding is ...:
            special(object, "__str__")
        else:
            if ...: raise UnicodeDecodeError  # str(b"\xff", "utf-8")
        return holding(cls)
    def __iter__(self) -> list[str]: ...
    def __getitem__(self, key) -> str:
        if ...: raise IndexError  # ""[0]
    def join(self, parts) -> str:
        for _ in parts: pass
    def format(self, *arguments, **keywords) -> str:
        special(element_of(arguments) or element_of(keywords.values()), "__format__", "")
        if not is_constant(self):
            if nearby: raise KeyError  # "{x}".format()
            if rarely: raise IndexError  # "{0} {1}".format(1)
            if rarely: raise ValueError  # "{".format(1)
    def format_map(self, *arguments) -> str:
        if ...: raise KeyError  # "{x}".format_map({})
    def encode(self, encoding=None, errors="strict") -> bytes:
        if errors in ("replace", "ignore", "backslashreplace", "xmlcharrefreplace"):
            pass
        elif encoding in (None, "utf-8", "utf8", "UTF-8", "unicode-escape", "unicode_escape") or is_constant(self):
            if rarely: raise UnicodeEncodeError  # "\ud800".encode()
        elif nearby: raise UnicodeEncodeError  # "\xe9".encode("ascii")
        if encoding not in (None, "utf-8", "utf8", "UTF-8", "ascii", "latin-1", "latin1"):
            if rarely: raise LookupError  # b"a".decode("utf-9")
    def index(self, *arguments) -> int:
        if ...: raise ValueError  # "".index("x")
    def rindex(self, *arguments) -> int:
        if ...: raise ValueError  # "".rindex("x")
    def capitalize(self) -> str: ...
    def casefold(self) -> str: ...
    def center(self, width, fillchar=...) -> str: ...
    def expandtabs(self, tabsize=...) -> str: ...
    def ljust(self, width, fillchar=...) -> str: ...
    def lower(self) -> str: ...
    def lstrip(self, chars=...) -> str: ...
    def removeprefix(self, prefix) -> str: ...
    def removesuffix(self, suffix) -> str: ...
    def replace(self, old, new, count=...) -> str: ...
    def rjust(self, width, fillchar=...) -> str: ...
    def rstrip(self, chars=...) -> str: ...
    def strip(self, chars=...) -> str: ...
    def swapcase(self) -> str: ...
    def title(self) -> str: ...
    def translate(self, table) -> str: ...
    def upper(self) -> str: ...
    def zfill(self, width) -> str: ...
    def count(self, *arguments) -> int: ...
    def find(self, *arguments) -> int: ...
    def rfind(self, *arguments) -> int: ...
    def __len__(self) -> int: ...
    def startswith(self, *arguments) -> bool: ...
    def endswith(self, *arguments) -> bool: ...
    def isalnum(self) -> bool: ...
    def isalpha(self) -> bool: ...
    def isascii(self) -> bool: ...
    def isdecimal(self) -> bool: ...
    def isdigit(self) -> bool: ...
    def isidentifier(self) -> bool: ...
    def islower(self) -> bool: ...
    def isnumeric(self) -> bool: ...
    def isprintable(self) -> bool: ...
    def isspace(self) -> bool: ...
    def istitle(self) -> bool: ...
    def isupper(self) -> bool: ...
    def __contains__(self, key) -> bool: ...
    def split(self, sep=..., maxsplit=...) -> list[str]: ...
    def rsplit(self, sep=..., maxsplit=...) -> list[str]: ...
    def splitlines(self, keepends=...) -> list[str]: ...
    def partition(self, sep) -> tuple[str, str, str]: ...
    def rpartition(self, sep) -> tuple[str, str, str]: ...
    @staticmethod
    def maketrans(*arguments) -> dict[int, str]: ...

class bytes:
    def __new__(cls, source=b"", encoding=..., errors=...):
        if encoding is ...:
            if not isinstance(source, (bytes, int)):
                special(source, "__bytes__")
                for _ in source: pass
                if ...: raise ValueError  # bytes([256])
        else:
            if ...: raise UnicodeEncodeError  # bytes("\xe9", "ascii")
        return holding(cls)
    def __iter__(self) -> list[int]: ...
    def __getitem__(self, key) -> int:
        if ...: raise IndexError  # b""[0]
    def join(self, parts) -> bytes:
        for _ in parts: pass
    def decode(self, encoding=None, errors="strict") -> str:
        if errors not in ("replace", "ignore", "backslashreplace", "surrogateescape") and encoding not in ("latin-1", "latin1"):
            if is_constant(self) or isinstance(self, _ascii):
                if rarely: raise UnicodeDecodeError  # b"\xff".decode()
            elif nearby: raise UnicodeDecodeError  # b"\xff".decode()
        if encoding not in (None, "utf-8", "utf8", "UTF-8", "ascii", "latin-1", "latin1"):
            if rarely: raise LookupError  # b"a".decode("utf-9")
    def index(self, *arguments) -> int:
        if ...: raise ValueError  # b"".index(b"x")
    def rindex(self, *arguments) -> int:
        if ...: raise ValueError  # b"".rindex(b"x")
    @classmethod
    def fromhex(cls, string) -> bytes:
        if ...: raise ValueError  # bytes.fromhex("x")
    def hex(self, *arguments) -> str: ...
    def capitalize(self, *arguments) -> bytes: ...
    def center(self, width, fillchar=...) -> bytes: ...
    def expandtabs(self, tabsize=...) -> bytes: ...
    def ljust(self, width, fillchar=...) -> bytes: ...
    def lower(self, *arguments) -> bytes: ...
    def lstrip(self, bytes=...) -> bytes: ...
    @staticmethod
    def maketrans(frm, to) -> bytes: ...
    def removeprefix(self, prefix) -> bytes: ...
    def removesuffix(self, suffix) -> bytes: ...
    def replace(self, old, new, count=...) -> bytes: ...
    def rjust(self, width, fillchar=...) -> bytes: ...
    def rstrip(self, bytes=...) -> bytes: ...
    def strip(self, bytes=...) -> bytes: ...
    def swapcase(self, *arguments) -> bytes: ...
    def title(self, *arguments) -> bytes: ...
    def translate(self, table, delete=...) -> bytes: ...
    def upper(self, *arguments) -> bytes: ...
    def zfill(self, width) -> bytes: ...
    def count(self, *arguments) -> int: ...
    def find(self, *arguments) -> int: ...
    def rfind(self, *arguments) -> int: ...
    def __len__(self) -> int: ...
    def startswith(self, *arguments) -> bool: ...
    def endswith(self, *arguments) -> bool: ...
    def isalnum(self, *arguments) -> bool: ...
    def isalpha(self, *arguments) -> bool: ...
    def isascii(self, *arguments) -> bool: ...
    def isdigit(self, *arguments) -> bool: ...
    def islower(self, *arguments) -> bool: ...
    def isspace(self, *arguments) -> bool: ...
    def istitle(self, *arguments) -> bool: ...
    def isupper(self, *arguments) -> bool: ...
    def __contains__(self, key) -> bool: ...
    def split(self, sep=..., maxsplit=...) -> list[bytes]: ...
    def rsplit(self, sep=..., maxsplit=...) -> list[bytes]: ...
    def splitlines(self, keepends=...) -> list[bytes]: ...
    def partition(self, sep) -> tuple[bytes, bytes, bytes]: ...
    def rpartition(self, sep) -> tuple[bytes, bytes, bytes]: ...

# What an encoder such as base64 gives.
class _ascii(bytes): ...

class bytearray:
    def __new__(cls, source=..., encoding=..., errors=...):
        if source is not ...:
            bytes(source)
        return holding(cls)
    def __iter__(self) -> list[int]: ...
    def __getitem__(self, key) -> int:
        if ...: raise IndexError  # bytearray().__getitem__(0)
    def pop(self, index=...) -> int:
        if ...: raise IndexError  # bytearray().pop(0)
    def __setitem__(self, key, value) -> None:
        if ...: raise IndexError  # bytearray()[0] = 1
    def __delitem__(self, key) -> None:
        if ...: raise IndexError  # del bytearray()[0]
    def append(self, item) -> None:
        if ...: raise ValueError  # bytearray().append(256)
    def remove(self, value) -> None:
        if ...: raise ValueError  # bytearray().remove(256)
    def insert(self, index, item) -> None:
        if ...: raise ValueError  # bytearray().insert(0, 256)
    def extend(self, items) -> None:
        bytes(items)
    def clear(self) -> None: ...
    def reverse(self) -> None: ...
    def copy(self) -> bytearray: ...
    join = bytes.join
    decode = bytes.decode
    index = bytes.index
    rindex = bytes.rindex
    hex = bytes.hex
    count = bytes.count
    find = bytes.find
    rfind = bytes.rfind
    startswith = bytes.startswith
    endswith = bytes.endswith
    isalnum = bytes.isalnum
    isalpha = bytes.isalpha
    isascii = bytes.isascii
    isdigit = bytes.isdigit
    islower = bytes.islower
    isspace = bytes.isspace
    isupper = bytes.isupper
    lower = bytes.lower
    upper = bytes.upper
    strip = bytes.strip
    lstrip = bytes.lstrip
    rstrip = bytes.rstrip
    replace = bytes.replace
    removeprefix = bytes.removeprefix
    removesuffix = bytes.removesuffix
    translate = bytes.translate
    split = bytes.split
    rsplit = bytes.rsplit
    splitlines = bytes.splitlines
    partition = bytes.partition
    rpartition = bytes.rpartition
    fromhex = bytes.fromhex

class memoryview:
    def __iter__(self) -> list[int]: ...
    def __getitem__(self, key) -> int:
        if ...: raise IndexError  # memoryview(b"")[0]
    def __setitem__(self, key, value) -> None:
        if ...: raise IndexError  # memoryview(bytearray())[0] = 1
    def tobytes(self, order=...) -> bytes: ...
    def tolist(self) -> list[int]: ...
    def hex(self, *arguments) -> str: ...
    def cast(self, *arguments) -> memoryview: ...
    def toreadonly(self) -> memoryview: ...
    def __enter__(self, *arguments) -> memoryview: ...
    def release(self) -> None: ...
    def __exit__(self, *arguments) -> None: ...
    nbytes: int
    itemsize: int
    ndim: int

class tuple:
    __holds__ = True
    def __new__(cls, items=()):
        return holding(cls, held([item for item in items], 0))
    def __getitem__(self, index):
        if ...: raise IndexError  # ()[0]
        return held(self, 0)
    def count(self, value) -> int: ...
    def __len__(self) -> int: ...
    def __contains__(self, key) -> bool: ...
    def index(self, value, start=..., stop=...) -> int:
        if nearby: raise ValueError  # ().index(0)

class list:
    __holds__ = True
    def __new__(cls, items=()):
        return holding(cls, element_of(items))
    def __init__(self, items=()) -> None:
        for _ in items: pass
    def __getitem__(self, index):
        if ...: raise IndexError  # [][0]
        return held(self, 0)
    def __setitem__(self, key, value) -> None:
        if ...: raise IndexError  # [][0] = 1
    def __delitem__(self, key) -> None:
        if ...: raise IndexError  # del [][0]
    def append(self, object) -> None: ...
    def insert(self, index, object) -> None: ...
    def clear(self) -> None: ...
    def reverse(self) -> None: ...
    def count(self, value) -> int: ...
    def __len__(self) -> int: ...
    def __contains__(self, key) -> bool: ...
    def index(self, value, start=..., stop=...) -> int:
        if nearby: raise ValueError  # [].index(0)
    def remove(self, value) -> None:
        if nearby: raise ValueError  # [].remove(0)
    def extend(self, items) -> None:
        for _ in items: pass
    def pop(self, index=-1):
        if ...: raise IndexError  # [].pop()
        return held(self, 0)
    def copy(self):
        return self
    def sort(self, *, key=None, reverse=False) -> None:
        _compare(element_of(self), key)

class frozenset:
    __holds__ = True
    def __new__(cls, items=()):
        return holding(cls, held([item for item in items], 0))
    def __len__(self) -> int: ...
    def __contains__(self, *arguments) -> bool: ...
    def copy(self):
        return self
    def union(self, *others):
        return {*self, *element_of(others)}
    symmetric_difference = union
    def difference(self, *others):
        for _ in element_of(others): pass
        return self
    intersection = difference
    def isdisjoint(self, other) -> bool:
        for _ in other: pass
    issubset = issuperset = isdisjoint

class set:
    __holds__ = True
    def __new__(cls, items=()):
        return holding(cls, element_of(items))
    def __init__(self, items=()) -> None:
        for item in items:
            hash(item)
    def add(self, element) -> None:
        special(element, "__hash__")
    discard = add
    def clear(self, *arguments) -> None: ...
    def remove(self, *arguments) -> None:
        if ...: raise KeyError  # set().remove(0)
    def pop(self):
        if ...: raise KeyError  # set().pop()
        return held(self, 0)
    def update(self, *others) -> None:
        for _ in element_of(others): pass
    difference_update = intersection_update = symmetric_difference_update = update
    def __len__(self) -> int: ...
    def __contains__(self, *arguments) -> bool: ...
    def copy(self):
        return self
    def union(self, *others):
        return {*self, *element_of(others)}
    symmetric_difference = union
    def difference(self, *others):
        for _ in element_of(others): pass
        return self
    intersection = difference
    def isdisjoint(self, other) -> bool:
        for _ in other: pass
    issubset = issuperset = isdisjoint

class dict:
    __holds__ = True
    def __new__(cls, source=..., /, **keywords):
        if source is ...:
            return holding(cls, "", element_of(keywords.values()))
        else:
            return holding(cls, _keys_in(source), _values_in(source) or element_of(keywords.values()))
    def __init__(self, source=(), /, **keywords) -> None:
        _take_pairs(source)
    update = __init__
    def __getitem__(self, key):
        special(self, "__missing__", anything())
        if ...: raise KeyError  # {}[0]
        return held(self, 1)
    def __setitem__(self, key, value) -> None: ...
    def clear(self, *arguments) -> None: ...
    def __delitem__(self, key) -> None:
        if ...: raise KeyError  # del {}[0]
    def __contains__(self, key) -> bool: ...
    def __len__(self) -> int: ...
    def get(self, key, default=None):
        return held(self, 1) or default
    setdefault = get
    def pop(self, key, default=...):
        if default is ...:
            if ...: raise KeyError  # {}.pop(0)
        return held(self, 1) or default
    def popitem(self, last=True):
        if ...: raise KeyError  # {}.popitem()
        return held(self, 0), held(self, 1)
    def keys(self):
        return {held(self, 0)}
    def values(self):
        return [held(self, 1)]
    def items(self):
        return {(held(self, 0), held(self, 1))}
    def copy(self):
        return self
    @classmethod
    def fromkeys(cls, keys, value=None):
        return {key: value for key in keys}

def _take_pairs(source) -> None:
    if isinstance(source, dict):
        return
    special(source, "keys")
    special(source, "__getitem__", anything())
    for pair in source:
        if not isinstance(pair, tuple):
            if rarely: raise ValueError  # dict(["abc"])
def _keys_in(source):
    if isinstance(source, dict):
        return held(source, 0)
    else:
        return element_of(pair[0] for pair in source)
def _values_in(source):
    if isinstance(source, dict):
        return held(source, 1)
    else:
        return element_of(pair[1] for pair in source)

class range:
    def __init__(self, start, stop=..., step=...) -> None:
        special(start, "__index__")
        if stop is not ...: special(stop, "__index__")
        if step is not ...:
            special(step, "__index__")
            if not is_constant(step):
                if ...: raise ValueError  # range(0, 1, 0)
    def __iter__(self) -> list[int]: ...
    def __getitem__(self, key) -> int:
        if ...: raise IndexError  # range(0)[0]
    def index(self, *arguments) -> int:
        if ...: raise ValueError  # range(0).index(0)
    def count(self, *arguments) -> int: ...
    start: int
    stop: int
    step: int

def isinstance(obj, class_or_tuple) -> bool:
    special(class_or_tuple, "__instancecheck__", anything())
def issubclass(cls, class_or_tuple) -> bool:
    special(class_or_tuple, "__subclasscheck__", anything())
def callable(obj) -> bool: ...
def id(obj) -> int: ...
def ord(c) -> int: ...
def bin(number) -> str:
    special(number, "__index__")
def hex(number) -> str:
    special(number, "__index__")
def oct(number) -> str:
    special(number, "__index__")
def dir(*arguments) -> list[str]:
    special(element_of(arguments), "__dir__")
def globals() -> dict[str, object]: ...
def locals() -> dict[str, object]: ...
def vars(*arguments) -> dict[str, object]: ...
def abs(number):
    special(number, "__abs__")
    return number
def round(number, ndigits=None):
    special(number, "__round__")
    if ndigits is ...:
        if not isinstance(number, int):
            if rarely: raise ValueError  # round(float("nan"))
            if rarely: raise OverflowError  # round(float("inf"))
    return number
def pow(base, exp, mod=...):
    if mod is not ...:
        if ...: raise ValueError  # pow(2, -1, 4)
    return base ** exp
def divmod(dividend, divisor):
    if not is_constant(divisor):
        if ...: raise ZeroDivisionError  # divmod(1, 0)
    return dividend, dividend
def chr(code) -> str:
    special(code, "__index__")
    if locally: raise ValueError  # chr(-1)
def len(sized) -> int:
    special(sized, "__len__")
def hash(value) -> int:
    special(value, "__hash__")
def repr(value) -> str:
    special(value, "__repr__")
ascii = repr
def format(value, specification="") -> str:
    special(value, "__format__", specification)
    if not is_constant(specification):
        if ...: raise ValueError  # format(1, "?")
def print(*values, file=..., **options) -> None:
    special(element_of(values), "__str__")
    if file is not ...:
        file.write("")
def input(prompt=...) -> str:
    if ...: raise EOFError  # sys.stdin = io.StringIO(); input()
def compile(source, filename, mode, flags=..., **options):
    if ...: raise SyntaxError  # compile("(", "", "exec")
def eval(source, *namespaces):
    if ...: raise SyntaxError  # eval("(")
    return anything()()
exec = eval
def __import__(name, *arguments, **keywords):
    if ...: raise ImportError  # __import__("missing")
    return anything()()
def exit(code=None):
    raise SystemExit  # exit()
quit = exit
open = _io.open

def _each(iterable):
    for item in iterable:
        yield item
def _results(function):
    yield function()
def iter(iterable, sentinel=...):
    if sentinel is ...:
        special(iterable, "__iter__")
        return _each(iterable)
    else:
        return _results(iterable)
def next(iterator, default=...):
    for item in iterator:
        return item
    if default is ...:
        special(iterator, "__next__")
        raise StopIteration  # next(iter([]))
    return default
aiter = _each
async def anext(iterator, default=...):
    async for item in iterator:
        return item
    if default is ...:
        raise StopAsyncIteration  # anext(empty_async_generator()).send(None)
    return default
def reversed(sequence):
    special(sequence, "__reversed__")
    return _each(sequence)
def enumerate(iterable, start=0):
    for item in iterable:
        yield 0, item
def filter(function, iterable):
    for item in iterable:
        special(function(item) or item, "__bool__")
        yield item
def map(function, iterable, second=..., *more, strict=False):
    if strict:  # since 3.14
        if ...: raise ValueError  # list(map(max, [1], [], strict=True))
    for item in iterable:
        if second is ...:
            yield function(item)
        else:
            for _ in element_of(more): pass
            for other in second:
                yield function(item, other, *[element_of(element_of(more))])
def zip(first=(), second=..., third=..., fourth=..., *more, strict=...):
    if strict is not ...:
        if ...: raise ValueError  # list(zip([], [1], strict=True))
    if second is ...:
        yield (*first,)
    elif third is ...:
        yield next(first, None), next(second, None)
    elif fourth is ...:
        yield next(first, None), next(second, None), next(third, None)
    else:
        yield (*first, *second, *third, *fourth, *element_of(more))
def all(iterable) -> bool:
    for item in iterable:
        special(item, "__bool__")
any = all
def sum(iterable, start=0):
    for item in iterable:
        return start + item
    return start
def _compare(item, key) -> None:
    if ...:
        special(key(item) or item, "__lt__", item)
def sorted(iterable, /, *, key=None, reverse=False):
    for item in iterable:
        _compare(item, key)
    return [element_of(iterable)]
def max(first, second=..., /, *more, key=None, default=...):
    if second is ...:
        for item in first:
            _compare(item, key)
            return item
        if default is ...:
            raise ValueError  # max([])
        return default
    else:
        _compare(first or second, key)
        return first or second or element_of(more)
min = max

class BaseException:
    args: tuple
    __cause__: BaseException
    __context__: BaseException
    __notes__: list[str]
    def with_traceback(self, traceback):
        return self
    def add_note(self, note) -> None: ...  # since 3.11

class Exception(BaseException): ...
class ArithmeticError(Exception): ...
class FloatingPointError(ArithmeticError): ...
class OverflowError(ArithmeticError): ...
class ZeroDivisionError(ArithmeticError): ...
class AssertionError(Exception): ...
class AttributeError(Exception): ...
class BufferError(Exception): ...
class EOFError(Exception): ...
class ImportError(Exception):
    __has_variants__ = True
    name: str
    path: str

class ModuleNotFoundError(ImportError): ...
class LookupError(Exception): ...
class IndexError(LookupError): ...
class KeyError(LookupError): ...
class MemoryError(Exception): ...
class NameError(Exception): ...
class UnboundLocalError(NameError): ...
class OSError(Exception):
    __has_variants__ = True
    errno: int
    strerror: str
    filename: str

class BlockingIOError(OSError): ...
class ChildProcessError(OSError): ...
class ConnectionError(OSError): ...
class BrokenPipeError(ConnectionError): ...
class ConnectionAbortedError(ConnectionError): ...
class ConnectionRefusedError(ConnectionError): ...
class ConnectionResetError(ConnectionError): ...
class FileExistsError(OSError): ...
class FileNotFoundError(OSError): ...
class InterruptedError(OSError): ...
class IsADirectoryError(OSError): ...
class NotADirectoryError(OSError): ...
class PermissionError(OSError): ...
class ProcessLookupError(OSError): ...
class TimeoutError(OSError): ...
class ReferenceError(Exception): ...
class RuntimeError(Exception): ...
class NotImplementedError(RuntimeError): ...
class RecursionError(RuntimeError): ...
class StopAsyncIteration(Exception): ...
class StopIteration(Exception): ...
class SyntaxError(Exception):
    __has_variants__ = True
    msg: str
    lineno: int
    offset: int
    text: str
    filename: str

class IndentationError(SyntaxError): ...
class TabError(IndentationError): ...
class SystemError(Exception): ...
class TypeError(Exception): ...
class ValueError(Exception): ...
class UnicodeError(ValueError):
    __has_variants__ = True
    encoding: str
    reason: str
    start: int
    end: int

class UnicodeDecodeError(UnicodeError): ...
class UnicodeEncodeError(UnicodeError): ...
class UnicodeTranslateError(UnicodeError): ...
class Warning(Exception): ...
class BytesWarning(Warning): ...
class DeprecationWarning(Warning): ...
class EncodingWarning(Warning): ...
class FutureWarning(Warning): ...
class ImportWarning(Warning): ...
class PendingDeprecationWarning(Warning): ...
class ResourceWarning(Warning): ...
class RuntimeWarning(Warning): ...
class SyntaxWarning(Warning): ...
class UnicodeWarning(Warning): ...
class UserWarning(Warning): ...
class GeneratorExit(BaseException): ...
class KeyboardInterrupt(BaseException): ...
class SystemExit(BaseException): ...
class BaseExceptionGroup(BaseException):  # since 3.11
    def __new__(cls, message, exceptions):
        return holding(cls, held(exceptions, 0))
    def subgroup(self, condition):
        return self
    def split(self, condition):
        return self, self
    message: str
    exceptions: tuple[BaseException, ...]

class ExceptionGroup(BaseExceptionGroup, Exception): ...  # since 3.11

IOError = OSError
EnvironmentError = OSError
