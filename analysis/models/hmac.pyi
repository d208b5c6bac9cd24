# Keyed hashes.

from hashlib import _Hash

class HMAC(_Hash):
    def __init__(self, key, msg=..., digestmod=...) -> None:
        if rarely: raise ValueError  # hmac.HMAC(b"", b"", "missing")

def new(key, msg=..., digestmod=...) -> HMAC:
    if rarely: raise ValueError  # hmac.new(b"", b"", "missing")
def digest(key, msg, digest) -> bytes:
    if rarely: raise ValueError  # hmac.digest(b"", b"", "missing")
def compare_digest(a, b) -> bool:
    if not isinstance(a, bytes):
        if rarely: raise TypeError  # hmac.compare_digest("\xe9", "")
