# Annotations. They run no code that matters.

import _io
import collections
import contextlib
import re
from collections.abc import (
    AsyncGenerator, AsyncIterable, AsyncIterator, Awaitable, Callable, Collection, Container, Coroutine, Generator,
    Hashable, ItemsView, Iterable, Iterator, KeysView, Mapping, MappingView, MutableMapping, MutableSequence,
    MutableSet, Reversible, Sequence, Sized, ValuesView,
)
from collections.abc import Set as AbstractSet

Any = TypeAlias = Concatenate = anything()
Self = Unpack = anything()  # since 3.11
Union = Optional = intrinsic("union")
Annotated = ClassVar = Final = intrinsic("first")
Required = NotRequired = intrinsic("first")  # since 3.11
ReadOnly = intrinsic("first")  # since 3.13
Literal = intrinsic("literal")
NoReturn = intrinsic("never")
Never = intrinsic("never")  # since 3.11
Generic = intrinsic("generic")
Protocol = intrinsic("protocol")
cast = intrinsic("cast")
overload = final = no_type_check = runtime_checkable = transparent
dataclass_transform = transparent  # since 3.11
override = transparent  # since 3.12
TYPE_CHECKING = False

List = list
Dict = dict
Set = set
FrozenSet = frozenset
Tuple = tuple
Type = type
Text = str
LiteralString = str  # since 3.11
AnyStr = str | bytes
TypeGuard = bool
TypeIs = bool  # since 3.13
ChainMap = collections.ChainMap
Counter = collections.Counter
DefaultDict = collections.defaultdict
Deque = collections.deque
OrderedDict = collections.OrderedDict
ContextManager = contextlib.AbstractContextManager
AsyncContextManager = contextlib.AbstractAsyncContextManager
Pattern = re.Pattern
Match = re.Match
SupportsAbs = SupportsBytes = SupportsComplex = SupportsFloat = SupportsIndex = SupportsInt = SupportsRound = object

def TypeVar(name, *constraints, bound=Any, **options):
    return bound
def ParamSpec(name, **options): ...
def TypeVarTuple(name): ...  # since 3.11
def get_origin(tp): ...
def get_args(tp) -> tuple: ...
def is_typeddict(tp) -> bool: ...
def NewType(name, tp):
    return Union[tp]
def get_type_hints(obj, *arguments, **options) -> dict[str, object]:
    if ...: raise NameError  # typing.get_type_hints(type("C", (), {"__annotations__": {"x": "Missing"}}))
def assert_never(value):  # since 3.11
    raise AssertionError  # typing.assert_never(1)
def assert_type(value, kind):  # since 3.11
    return value
def reveal_type(value):  # since 3.11
    return value

@intrinsic("dataclass")
class NamedTuple(tuple):
    def __new__(cls, *arguments, **keywords):
        return collections.namedtuple("", "")
    def _replace(self, **changes):
        return self
    @classmethod
    def _make(cls, items):
        for _ in items: pass
        return holding(cls)
    def _asdict(self) -> dict[str, object]: ...
    _fields = holding(tuple, "")

class TypedDict(dict): ...

class IO:
    __stands_for__ = _io._File

class BinaryIO(IO):
    __stands_for__ = _io.BufferedRandom

class TextIO(IO):
    __stands_for__ = _io.TextIOWrapper
