# Compression. The file class is read from source.
# checked: CPython 3.11

def decompress(data) -> bytes:
    if ...: raise OSError  # bz2.decompress(b"x" * 9)
    if ...: raise ValueError  # bz2.decompress(bz2.compress(b"x")[:-1])
