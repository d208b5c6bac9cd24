# Compression. The file classes are read from their source.

import sys
from zlib import error as _error

class BadGzipFile(OSError): ...

def compress(data, compresslevel=..., **options) -> bytes:
    if sys.version_info >= (3, 11):
        if ...: raise _error  # gzip.compress(b"", 99)
    else:
        if ...: raise ValueError  # gzip.compress(b"", 99)
def decompress(data) -> bytes:
    if ...: raise BadGzipFile  # gzip.decompress(b"xx")
    if ...: raise EOFError  # gzip.decompress(gzip.compress(b"x")[:-1])
    if ...: raise _error  # gzip.decompress(gzip.compress(b"")[:10] + b"\xff" * 9)
