# The classes `Encoder` and `Decoder` are unknown.

from msgspec import DecodeError, convert

def decode(buf, *, type=..., dec_hook=None, **options):
    if ...: raise DecodeError  # msgspec.json.decode("{")
    if type is not ...:
        return convert(anything(), type, dec_hook=dec_hook)
    return anything()
def encode(obj, *, enc_hook=None, **options) -> bytes:
    if ...: raise TypeError  # msgspec.json.encode(object())
    enc_hook(anything())
