# The interpreter's state.

from _io import TextIOWrapper
from types import FrameType, TracebackType

class _version(tuple):
    major: int
    minor: int
    micro: int
    serial: int
    releaselevel: str
    def __getitem__(self, index) -> int: ...

class _implementation:
    name: str
    cache_tag: str
    version: _version

argv: list[str]
orig_argv: list[str]
path: list[str]
warnoptions: list[str]
base_prefix: str
byteorder: str
exec_prefix: str
executable: str
platform: str
prefix: str
version: str
abiflags: str
hexversion: int
maxsize: int
maxunicode: int
stdin: TextIOWrapper
stdout: TextIOWrapper
stderr: TextIOWrapper
__stdin__: TextIOWrapper
__stdout__: TextIOWrapper
__stderr__: TextIOWrapper
builtin_module_names: tuple[str, ...]
modules: dict[str, object]
meta_path: list
path_hooks: list
version_info: _version
implementation: _implementation

def exit(status=None):
    raise SystemExit  # sys.exit()
def exc_info() -> tuple[type[BaseException], BaseException, TracebackType]: ...
def exception(): ...  # since 3.11
def gettrace(): ...
def getprofile(): ...
def getdefaultencoding() -> str: ...
def getfilesystemencoding() -> str: ...
def getfilesystemencodeerrors() -> str: ...
def intern(string) -> str: ...
def getrecursionlimit() -> int: ...
def getrefcount(object) -> int: ...
def getsizeof(*arguments) -> int: ...
def is_finalizing() -> bool: ...
def settrace(*arguments) -> None: ...
def setprofile(*arguments) -> None: ...
def audit(*arguments) -> None: ...
def addaudithook(hook) -> None: ...
def setrecursionlimit(limit) -> None:
    if ...: raise ValueError  # sys.setrecursionlimit(0)
def _getframe(depth=...) -> FrameType:
    if ...: raise ValueError  # sys._getframe(9999)
