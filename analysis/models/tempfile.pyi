# Temporary files.

from _io import BufferedRandom, _file_in

class TemporaryDirectory:
    def __init__(self, suffix=..., prefix=..., dir=..., **options) -> None:
        if ...: raise OSError  # tempfile.TemporaryDirectory(dir="missing")
    def cleanup(self) -> None:
        if ...: raise OSError  # d = tempfile.TemporaryDirectory(dir="."); os.rmdir(d.name); open(d.name, "w"); d.cleanup()
    def __enter__(self) -> str: ...
    def __exit__(self, *exception) -> None:
        self.cleanup()
    name: str

class SpooledTemporaryFile(BufferedRandom): ...

def gettempdir() -> str: ...
def gettempprefix() -> str: ...
def mkdtemp(suffix=..., prefix=..., dir=...) -> str:
    if ...: raise OSError  # tempfile.mkdtemp(dir="missing")
def mkstemp(suffix=..., prefix=..., dir=..., text=...) -> tuple[int, str]:
    if ...: raise OSError  # tempfile.mkstemp(dir="missing")
def NamedTemporaryFile(mode="w+b", buffering=..., encoding=..., newline=..., **options):
    if ...: raise OSError  # tempfile.NamedTemporaryFile(dir="missing")
    return _file_in(mode)
def TemporaryFile(mode="w+b", buffering=..., encoding=..., newline=..., **options):
    if ...: raise OSError  # tempfile.TemporaryFile(dir="missing")
    return _file_in(mode)
