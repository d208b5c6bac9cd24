# Paths. A system call fails with the subclass of `OSError` that the system's answer selects.

import os
import sys
from _io import BufferedRandom, TextIOWrapper

class PurePath:
    def joinpath(self, *segments):
        return self
    __truediv__ = __rtruediv__ = joinpath
    @property
    def parent(self):
        return self
    @property
    def parents(self):
        return holding(tuple, self)
    def relative_to(self, *other, **options):
        if ...: raise ValueError  # pathlib.Path("a").relative_to("b")
        return self
    def with_name(self, name):
        if ...: raise ValueError  # pathlib.Path().with_name("a")
        return self
    with_stem = with_suffix = with_name
    def as_posix(self) -> str: ...
    def __fspath__(self) -> str: ...
    def as_uri(self) -> str:
        if ...: raise ValueError  # pathlib.Path().as_uri()
    def is_absolute(self) -> bool: ...
    def is_relative_to(self, *arguments) -> bool: ...
    def match(self, path_pattern) -> bool: ...
    anchor: str
    drive: str
    name: str
    root: str
    stem: str
    suffix: str
    parts: tuple[str, ...]
    suffixes: list[str]

class PurePosixPath(PurePath): ...
class PureWindowsPath(PurePath): ...

class UnsupportedOperation(NotImplementedError): ...  # since 3.13

def _entries(folder):
    os.listdir(folder)
    yield folder

class Path(PurePath):
    @classmethod
    def cwd(cls) -> Path: ...
    @classmethod
    def home(cls) -> Path: ...
    def absolute(self) -> Path: ...
    def expanduser(self) -> Path:
        if rarely: raise RuntimeError  # pathlib.Path("~missing").expanduser()
    def resolve(self, strict=...) -> Path:
        if strict is not ...:
            if ...: raise OSError  # pathlib.Path("missing").resolve(True)
    def exists(self) -> bool: ...
    def is_dir(self) -> bool: ...
    def is_fifo(self) -> bool: ...
    def is_file(self) -> bool: ...
    def is_mount(self) -> bool: ...
    def is_socket(self) -> bool: ...
    def is_symlink(self) -> bool: ...
    def glob(self, pattern) -> _iterator[Path]:
        if not is_constant(pattern):
            if rarely: raise NotImplementedError  # list(pathlib.Path().glob("/a"))
            if rarely: raise ValueError  # list(pathlib.Path().glob(""))
    rglob = glob
    def iterdir(self):
        if sys.version_info >= (3, 13):
            os.listdir(self)
            return holding(_iterator, self)
        return _entries(self)
    def open(self, mode="r", buffering=-1, encoding=None, *arguments, **options):
        return open(self, mode, encoding=encoding)
    def read_bytes(self) -> bytes:
        open(self)
    def read_text(self, *arguments, **options) -> str:
        open(self)
        if ...: raise UnicodeDecodeError  # pathlib.Path("binary").read_text("utf-8")
    def write_bytes(self, data) -> int:
        open(self)
    def write_text(self, data, encoding=..., errors=..., **options) -> int:
        open(self)
        if rarely: raise UnicodeEncodeError  # pathlib.Path("new").write_text("\xe9", "ascii")
    def stat(self, **options) -> os.stat_result:
        if ...: raise OSError  # pathlib.Path("missing").stat()
    def lstat(self) -> os.stat_result:
        if ...: raise OSError  # pathlib.Path("missing").lstat()
    def mkdir(self, mode=..., parents=..., exist_ok=...) -> None:
        if ...: raise OSError  # pathlib.Path("missing/new").mkdir()
    def rmdir(self) -> None:
        if ...: raise OSError  # pathlib.Path("missing/new").rmdir()
    def touch(self, mode=..., exist_ok=...) -> None:
        if ...: raise OSError  # pathlib.Path("missing/new").touch()
    def unlink(self, missing_ok=...) -> None:
        if ...: raise OSError  # pathlib.Path("missing/new").unlink()
    def chmod(self, mode, **options) -> None:
        if ...: raise OSError  # pathlib.Path("missing").chmod(0)
    def symlink_to(self, target, target_is_directory=...) -> None:
        if ...: raise OSError  # pathlib.Path("file").symlink_to("file")
    def hardlink_to(self, target) -> None:
        if ...: raise OSError  # pathlib.Path("file").hardlink_to("file")
    def rename(self, target) -> Path:
        if ...: raise OSError  # pathlib.Path("missing").rename("new")
    def replace(self, target) -> Path:
        if ...: raise OSError  # pathlib.Path("missing").replace("new")
    def readlink(self) -> Path:
        if ...: raise OSError  # pathlib.Path("missing").readlink()
    def samefile(self, other_path) -> bool:
        if ...: raise OSError  # pathlib.Path("missing").samefile("file")

class PosixPath(Path, PurePosixPath): ...
class WindowsPath(Path, PureWindowsPath):
    def __init__(self, *segments) -> None:
        if sys.version_info >= (3, 13):
            if rarely: raise UnsupportedOperation  # pathlib.WindowsPath()
        else:
            if rarely: raise NotImplementedError  # pathlib.WindowsPath()
