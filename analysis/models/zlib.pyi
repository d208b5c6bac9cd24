# Compression.

class error(Exception): ...

class _Compress:
    def compress(self, *arguments, **keywords) -> bytes: ...
    def flush(self, *arguments, **keywords) -> bytes: ...

class _Decompress:
    def decompress(self, *arguments, **keywords) -> bytes:
        if ...: raise error  # zlib.decompressobj().decompress(b"xxxx")
    def flush(self, *arguments, **keywords) -> bytes: ...
    unused_data: bytes
    unconsumed_tail: bytes
    eof: bool

MAX_WBITS: int
DEFLATED: int
Z_FINISH: int
Z_SYNC_FLUSH: int
Z_DEFAULT_COMPRESSION: int
def adler32(data, value=...) -> int: ...
def crc32(data, value=...) -> int: ...
def compress(data, level=..., wbits=...) -> bytes:
    if ...: raise error  # zlib.compress(b"", 99)
def decompress(data, wbits=..., bufsize=...) -> bytes:
    if ...: raise error  # zlib.decompress(b"x")
def compressobj(level=..., method=..., wbits=..., memLevel=..., **options) -> _Compress: ...
def decompressobj(wbits=..., zdict=...) -> _Decompress: ...
