# Archives. Reading members is read from source.
# checked: CPython 3.11

def open(name=None, mode="r", fileobj=None, *arguments, **options) -> TarFile:
    if ...: raise FileNotFoundError  # tarfile.open("missing")
    if ...: raise OSError  # tarfile.open("missing" * 99)
    if mode not in ("w", "w:gz", "w:bz2", "w:xz"):
        if ...: raise ReadError  # tarfile.open("file")
    if rarely: raise CompressionError  # tarfile.open("file", "r:x")
    if rarely: raise ValueError  # tarfile.open()
    if rarely: raise EOFError  # tarfile.open(fileobj=io.BytesIO(gzip.compress(bytes(999))[:12]))
