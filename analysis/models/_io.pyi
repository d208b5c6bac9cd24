# Files and streams.

class UnsupportedOperation(OSError, ValueError):
    __module__ = "io"

DEFAULT_BUFFER_SIZE: int

class _IOBase:
    def __enter__(self):
        return self
    def __exit__(self, *exception) -> None:
        self.close()
    def __iter__(self):
        return [self.readline()]
    def __next__(self):
        if ...: raise StopIteration  # next(io.StringIO())
        return self.readline()
    def readlines(self, hint=-1):
        return [self.readline()]
    def writelines(self, lines) -> None:
        for line in lines:
            self.write(line)
    def readline(self, size=...) -> bytes:
        if ...: raise OSError  # io.IOBase.readline(broken_file("rb"))
    def close(self) -> None: ...
    def flush(self) -> None: ...
    def readable(self) -> bool: ...
    def writable(self) -> bool: ...
    def seekable(self) -> bool: ...
    def isatty(self) -> bool: ...
    def fileno(self) -> int:
        if ...: raise UnsupportedOperation  # io.IOBase().fileno()
    def tell(self) -> int:
        if ...: raise UnsupportedOperation  # io.IOBase().tell()
    def truncate(self, *arguments) -> int:
        if ...: raise UnsupportedOperation  # io.IOBase().truncate()
    def seek(self, offset, whence=...) -> int:
        if ...: raise UnsupportedOperation  # io.IOBase().seek(0)
    closed: bool

class _RawIOBase(_IOBase):
    def read(self, size=-1) -> bytes:
        self.readinto(bytearray())
    readall = read

class _BufferedIOBase(_IOBase):
    def read(self, *arguments) -> bytes:
        if ...: raise UnsupportedOperation  # io.BufferedIOBase().read()
    def read1(self, *arguments) -> bytes:
        if ...: raise UnsupportedOperation  # io.BufferedIOBase().read1()
    def write(self, *arguments) -> int:
        if ...: raise UnsupportedOperation  # io.BufferedIOBase().write(bytearray(1))
    def readinto(self, buffer) -> int:
        if ...: raise UnsupportedOperation  # io.BufferedIOBase().readinto(bytearray(1))

class _TextIOBase(_IOBase):
    def read(self, *arguments) -> str:
        if ...: raise UnsupportedOperation  # io.TextIOBase().read()
    def readline(self, *arguments) -> str:
        if ...: raise UnsupportedOperation  # io.TextIOBase().readline()
    def write(self, *arguments) -> int:
        if ...: raise UnsupportedOperation  # io.TextIOBase().write("")
    encoding: str
    errors: str

class _File(_IOBase):
    def read(self, *arguments, **keywords) -> bytes:
        if ...: raise OSError  # broken_file("rb").read()
    def read1(self, *arguments, **keywords) -> bytes:
        if ...: raise OSError  # broken_file("rb").read1()
    def readall(self, *arguments, **keywords) -> bytes:
        if ...: raise OSError  # broken_file("rb", 0).readall()
    def readline(self, *arguments, **keywords) -> bytes:
        if ...: raise OSError  # broken_file("rb").readline()
    def peek(self, *arguments, **keywords) -> bytes:
        if ...: raise OSError  # broken_file("rb").peek()
    def readinto(self, *arguments, **keywords) -> int:
        if ...: raise OSError  # broken_file("rb").readinto(bytearray(1))
    def write(self, *arguments, **keywords) -> int:
        if ...: raise OSError  # broken_file("wb").write(bytes(999999))
    def seek(self, *arguments, **keywords) -> int:
        if ...: raise OSError  # broken_file("wb").seek(0)
    def truncate(self, *arguments, **keywords) -> int:
        if ...: raise OSError  # broken_file("wb").truncate(0)
    def tell(self, *arguments, **keywords) -> int:
        if ...: raise OSError  # broken_file("rb").tell()
    def flush(self, *arguments, **keywords) -> None:
        if ...: raise OSError  # f = broken_file("wb"); f.write(b"x"); f.flush()
    def close(self, *arguments, **keywords) -> None:
        if ...: raise OSError  # f = broken_file("wb"); f.write(b"x"); f.close()
    def fileno(self, *arguments, **keywords) -> int: ...
    def detach(self, *arguments, **keywords) -> FileIO: ...
    name: str
    mode: str
    raw: FileIO

class FileIO(_File, _RawIOBase):
    def __init__(self, file, mode=..., closefd=..., **options) -> None:
        if ...: raise OSError  # io.FileIO("missing")

# A wrapper lets out what the stream beneath it raises, where that has source.
class _Wrapper(_File):
    __holds__ = True
    def __new__(cls, raw, *arguments, **options):
        return holding(cls, raw)
    def read(self, *arguments) -> bytes:
        _read_beneath(self)
        if ...: raise OSError  # broken_file("rb").read()
    read1 = readline = peek = read
    def write(self, data) -> int:
        _write_beneath(self)
        if ...: raise OSError  # broken_file("wb", 0).write(b"a")
    def flush(self) -> None:
        self.write(b"")
    close = flush

def _read_beneath(wrapper) -> None:
    special(held(wrapper, 0), "readinto", bytearray())
    special(held(wrapper, 0), "read", 0)
def _write_beneath(wrapper) -> None:
    special(held(wrapper, 0), "write", b"")

class BufferedReader(_Wrapper, _BufferedIOBase): ...
class BufferedWriter(_Wrapper, _BufferedIOBase): ...
class BufferedRandom(_File, _BufferedIOBase): ...
class BufferedRWPair(_File, _BufferedIOBase): ...

class TextIOWrapper(_File, _TextIOBase):
    def read(self, size=...) -> str:
        if ...: raise OSError  # broken_file("r").read()
        if ...: raise UnicodeDecodeError  # open("binary", encoding="utf-8").read()
    def readline(self, size=...) -> str:
        if ...: raise OSError  # broken_file("r").readline()
        if ...: raise UnicodeDecodeError  # open("binary", encoding="utf-8").readline()
    def write(self, text) -> int:
        if ...: raise OSError  # broken_file("w").write("x" * 999999)
        if rarely: raise UnicodeEncodeError  # open("new", "w", encoding="ascii").write("\xe9")
    def reconfigure(self, **options) -> None:
        if ...: raise OSError  # f = open("file"); f.read(1); f.reconfigure(encoding="ascii")
    def detach(self) -> BufferedRandom: ...
    buffer: BufferedRandom
    line_buffering: bool

class BytesIO(_BufferedIOBase):
    def read(self, size=...) -> bytes: ...
    def read1(self, size=...) -> bytes: ...
    def readline(self, size=...) -> bytes: ...
    def getvalue(self) -> bytes: ...
    def write(self, b) -> int: ...
    def readinto(self, buffer) -> int: ...
    def seek(self, pos, whence=...) -> int: ...
    def tell(self) -> int: ...
    def truncate(self, size=...) -> int: ...
    def getbuffer(self) -> memoryview: ...

class StringIO(_TextIOBase):
    def read(self, size=...) -> str: ...
    def readline(self, size=...) -> str: ...
    def getvalue(self) -> str: ...
    def write(self, s) -> int: ...
    def seek(self, pos, whence=...) -> int: ...
    def tell(self) -> int: ...
    def truncate(self, pos=...) -> int: ...

def _binary_file() -> BufferedRandom: ...
def _any_file() -> TextIOWrapper | BufferedRandom: ...

def _file_in(mode):
    if mode in ("rb", "wb", "ab", "xb", "r+b", "w+b", "rb+", "wb+"):
        return _binary_file()
    return _any_file()
def open(file, mode="r", buffering=-1, encoding=None, *arguments, **options):
    if ...: raise FileNotFoundError  # open("missing")
    if ...: raise OSError  # open("folder")
    if not is_constant(encoding):
        if rarely: raise LookupError  # open("file", encoding="utf-9")
    return _file_in(mode)
def open_code(path) -> BufferedReader:
    if ...: raise OSError  # io.open_code("/missing")
def text_encoding(encoding, stacklevel=...) -> str: ...
