# The built-in names. Every other model can use the intrinsics declared first.

held = intrinsic("held")
holding = intrinsic("holding")
anything = intrinsic("anything")
special = intrinsic("special")
_class_of = intrinsic("class_of")
transparent = intrinsic("transparent")

getattr = intrinsic("getattr")
hasattr = intrinsic("hasattr")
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

class object:
    def __new__(cls, *arguments, **keywords):
        return holding(cls)
    def __init__(self, *arguments, **keywords) -> None: ...
    @classmethod
    def __init_subclass__(cls, **keywords) -> None: ...
    def __repr__(self) -> str: ...
    def __str__(self) -> str: ...
    def __eq__(self, other) -> bool: ...
    def __hash__(self) -> int: ...
    def __setattr__(self, name, value) -> None: ...
    def __delattr__(self, name) -> None: ...
    __doc__: str
    __module__: str

class type:
    def __new__(cls, subject, *definition):
        return _class_of(subject)
    __name__: str
    __qualname__: str
    __module__: str
    __doc__: str

class _function:
    __name__: str
    __qualname__: str
    __module__: str
    __doc__: str

class _module:
    __name__: str
    __file__: str
    __doc__: str

class _property:
    setter = intrinsic("setter")
    def deleter(self, function):
        return self

class _callable:
    __holds__ = True
    def __call__(self, *arguments, **keywords):
        return held(self, 0)

class _generator:
    def __iter__(self):
        return self
    def __next__(self):
        return next(self)
    def send(self, value):
        return next(self)
    def close(self) -> None: ...

class _iterator:
    __holds__ = True
    def __next__(self):
        if ...: raise StopIteration  # next(iter([]))
        return held(self, 0)

class int:
    def __new__(cls, value=..., base=...):
        if value is ...:
            return holding(cls)
        if ...: raise ValueError  # int("x")
        return holding(cls)

class bool(int):
    def __new__(cls, value=False):
        special(value, "__bool__")
        return holding(cls)

class float:
    def __new__(cls, value=0):
        if ...: raise ValueError  # float("x")
        return holding(cls)

class slice: ...

class str:
    def __new__(cls, value="", *coding):
        special(value, "__str__")
        return holding(cls)
    def __iter__(self):
        return [""]
    def __getitem__(self, index) -> str:
        if ...: raise IndexError  # ""[0]
    def join(self, parts) -> str:
        for _ in parts: pass
    def format(self, *arguments, **keywords) -> str: ...

class bytes: ...

class tuple:
    __holds__ = True
    def __new__(cls, items=()):
        return holding(cls, held([item for item in items], 0))
    def __getitem__(self, index):
        if ...: raise IndexError  # ()[0]
        return held(self, 0)

class list:
    __holds__ = True
    def __new__(cls, items=()):
        return holding(cls, held([item for item in items], 0))
    def __getitem__(self, index):
        if ...: raise IndexError  # [][0]
        return held(self, 0)
    def __setitem__(self, index, value) -> None:
        if ...: raise IndexError  # [][0] = 1
    def append(self, item) -> None: ...

class set:
    __holds__ = True
    def __new__(cls, items=()):
        return holding(cls, held([item for item in items], 0))

class dict:
    __holds__ = True
    def __getitem__(self, key):
        if ...: raise KeyError  # {}[0]
        return held(self, 1)
    def __setitem__(self, key, value) -> None: ...
    def get(self, key, default=None):
        return held(self, 1) or default
    def keys(self):
        return [held(self, 0)]
    def values(self):
        return [held(self, 1)]
    def items(self):
        return [(held(self, 0), held(self, 1))]

class range:
    def __iter__(self):
        return [0]

def abs(number):
    special(number, "__abs__")
    return number
def isinstance(value, classes) -> bool: ...
def issubclass(value, classes) -> bool: ...
def len(sized) -> int:
    special(sized, "__len__")
def print(*values, **options) -> None: ...
def iter(iterable):
    for item in iterable:
        yield item
def next(iterator, default=...):
    for item in iterator:
        return item
    if default is ...:
        raise StopIteration  # next(iter([]))
    return default
def sorted(iterable, /, *, key=None, reverse=False):
    for item in iterable:
        key(item)
    return [item for item in iterable]

class BaseException:
    args: tuple
    def with_traceback(self, traceback):
        return self
    def add_note(self, note) -> None: ...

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
class BaseExceptionGroup(BaseException):
    def __new__(cls, message, exceptions):
        return holding(cls, held(exceptions, 0))
class ExceptionGroup(BaseExceptionGroup, Exception): ...

IOError = OSError
EnvironmentError = OSError
