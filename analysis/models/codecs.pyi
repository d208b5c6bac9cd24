# Text encodings.

from _io import TextIOWrapper

class _Codec:
    name: str
    def encode(self, *arguments, **keywords) -> tuple[bytes, int]:
        if ...: raise UnicodeEncodeError  # codecs.lookup("ascii").encode("\xe9")
    def decode(self, *arguments, **keywords) -> tuple[str, int]:
        if ...: raise UnicodeDecodeError  # codecs.lookup("ascii").decode(b"\xff")

class CodecInfo(_Codec): ...

class _Decoder:
    def decode(self, *arguments, **keywords) -> str:
        if ...: raise UnicodeDecodeError  # codecs.getincrementaldecoder("ascii")().decode(b"\xff")
    def reset(self, *arguments, **keywords) -> None: ...

class _Encoder:
    def encode(self, *arguments, **keywords) -> bytes:
        if ...: raise UnicodeEncodeError  # codecs.getincrementalencoder("ascii")().encode("\xe9")
    def reset(self, *arguments, **keywords) -> None: ...

BOM: bytes
BOM_UTF8: bytes
BOM_UTF16: bytes
BOM_UTF16_BE: bytes
BOM_UTF16_LE: bytes
BOM_UTF32: bytes
BOM_UTF32_BE: bytes
BOM_UTF32_LE: bytes
def register(search_function) -> None: ...
def register_error(errors, handler) -> None: ...
def lookup(encoding) -> CodecInfo:
    if ...: raise LookupError  # codecs.lookup("missing")
def getincrementaldecoder(encoding) -> type[_Decoder]:
    if ...: raise LookupError  # codecs.getincrementaldecoder("missing")
def getincrementalencoder(encoding) -> type[_Encoder]:
    if ...: raise LookupError  # codecs.getincrementalencoder("missing")
def encode(obj, encoding=..., errors=...) -> bytes | str:
    if ...: raise UnicodeEncodeError  # codecs.encode("\xe9", "ascii")
    if ...: raise LookupError  # codecs.encode("", "missing")
def decode(obj, encoding=..., errors=...) -> str | bytes:
    if ...: raise UnicodeDecodeError  # codecs.decode(b"\xff")
    if ...: raise LookupError  # codecs.decode(b"x", "missing")
def open(filename, mode=..., encoding=..., errors=..., **options) -> TextIOWrapper:
    if ...: raise FileNotFoundError  # codecs.open("missing")
    if ...: raise OSError  # codecs.open("folder")
def iterdecode(iterator, encoding, errors="strict"):
    for _ in iterator:
        yield decode(b"")
def iterencode(iterator, encoding, errors="strict"):
    for _ in iterator:
        yield encode("")
