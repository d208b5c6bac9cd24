# Compression.

from _lzma import LZMAError

def compress(data, format=..., check=..., preset=..., **options) -> bytes:
    if ...: raise LZMAError  # lzma.compress(b"", preset=99)
def decompress(data, format=..., memlimit=..., filters=...) -> bytes:
    if ...: raise LZMAError  # lzma.decompress(b"x")
