# Packed binary data.

class error(Exception): ...

class Struct:
    def __init__(self, format) -> None:
        calcsize(format)
    def pack(self, *arguments) -> bytes:
        if locally: raise error  # struct.Struct("B").pack(256)
    def pack_into(self, *arguments) -> None:
        if locally: raise error  # struct.Struct("B").pack_into(bytearray(), 0, 1)
    def unpack(self, buffer) -> tuple[int | bytes, ...]:
        if ...: raise error  # struct.Struct("B").unpack(b"")
    def unpack_from(self, buffer, offset=...) -> tuple[int | bytes, ...]:
        if ...: raise error  # struct.Struct("B").unpack_from(b"")
    size: int
    format: str

def calcsize(format) -> int:
    if not is_constant(format):
        if ...: raise error  # struct.calcsize("z")
def pack(*arguments) -> bytes:
    if locally: raise error  # struct.pack("B", 256)
def pack_into(*arguments) -> None:
    if locally: raise error  # struct.pack_into("B", bytearray(), 0, 1)
def unpack(format, buffer) -> tuple[int | bytes, ...]:
    if ...: raise error  # struct.unpack("B", b"")
def unpack_from(format, buffer, offset=...) -> tuple[int | bytes, ...]:
    if ...: raise error  # struct.unpack_from("B", b"")
def iter_unpack(format, buffer) -> _iterator[tuple[int | bytes, ...]]:
    if ...: raise error  # struct.iter_unpack("H", b"x")
