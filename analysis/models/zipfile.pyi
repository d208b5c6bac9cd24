# ZIP archives.

from _io import BufferedRandom

class BadZipFile(Exception): ...
class LargeZipFile(Exception): ...

BadZipfile = error = BadZipFile

class ZipInfo:
    def __init__(self, filename=..., date_time=...) -> None:
        if ...: raise ValueError  # zipfile.ZipInfo("a", (1970, 1, 1, 0, 0, 0))
    def is_dir(self) -> bool: ...
    filename: str
    compress_size: int
    external_attr: int
    file_size: int

class ZipFile:
    def __init__(self, file, mode="r", compression=..., **options) -> None:
        if mode == "r":
            if ...: raise BadZipFile  # zipfile.ZipFile("file")
        if ...: raise OSError  # zipfile.ZipFile("missing")
    def __enter__(self):
        return self
    def __exit__(self, *exception) -> None:
        self.close()
    def close(self) -> None:
        if ...: raise OSError  # zipfile.ZipFile(broken_file("wb"), "x").close()
    def namelist(self) -> list[str]: ...
    def infolist(self) -> list[ZipInfo]: ...
    def getinfo(self, name) -> ZipInfo:
        if ...: raise KeyError  # zipfile.ZipFile("new", "w").getinfo("missing")
    def open(self, name, *arguments, **options) -> BufferedRandom:
        self.getinfo(name)
        self.extractall()
    def read(self, name, pwd=None) -> bytes:
        self.open(name)
    def extract(self, member, path=None, pwd=None) -> str:
        self.open(member)
    def extractall(self, path=..., members=..., pwd=...) -> None:
        if ...: raise BadZipFile  # z = zipfile.ZipFile(io.BytesIO(), "w"); z.writestr("a", ""); z.getinfo("a").CRC = 1; z.extractall()
        if ...: raise OSError  # z = zipfile.ZipFile("new", "w"); z.writestr("a", ""); z.extractall("file")
    def write(self, filename, arcname=..., compress_type=..., **options) -> None:
        if ...: raise OSError  # zipfile.ZipFile("new", "w").write("missing")
    def writestr(self, zinfo_or_arcname, data, compress_type=..., **options) -> None:
        if ...: raise OSError  # zipfile.ZipFile(broken_file("wb"), "x").writestr("a", bytes(999999))
    filename: str

def is_zipfile(filename) -> bool: ...
