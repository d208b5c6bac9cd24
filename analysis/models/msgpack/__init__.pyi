# MessagePack, compiled.
# checked: msgpack 1.2.4

from msgpack.exceptions import ExtraData, FormatError, StackError

def unpackb(packed, *, object_hook=None, ext_hook=None, **options):
    if ...: raise ValueError  # msgpack.unpackb(b"\x92")
    if ...: raise ExtraData  # msgpack.unpackb(b"\0\0")
    if ...: raise FormatError  # msgpack.unpackb(b"\xc1")
    if rarely: raise StackError  # msgpack.unpackb(b"\x91" * 9999)
    if rarely: raise UnicodeDecodeError  # msgpack.unpackb(b"\xa1\xff")
    object_hook({"": anything()})
    ext_hook(0, b"")
    return anything()
loads = unpackb
def packb(o, *, default=None, **options) -> bytes:
    if ...: raise TypeError  # msgpack.packb(object())
    if rarely: raise OverflowError  # msgpack.packb(2**64)
    if rarely: raise ValueError  # a = []; a.append(a); msgpack.packb(a)
    default(anything())
dumps = packb
