# Compression. The file classes are read from their source.

from zlib import error as _error

class BadGzipFile(OSError): ...

def compress(data, compresslevel=..., **options) -> bytes:
    if ...: raise _error  # gzip.compress(b"", 99)
def decompress(data) -> bytes:
    if ...: raise BadGzipFile  # gzip.decompress(b"xx")
    if ...: raise EOFError  # gzip.decompress(gzip.compress(b"x")[:-1])
    if ...: raise _error  # gzip.decompress(gzip.compress(b"")[:10] + b"\xff" * 9)
