# Identifiers.

_bytes = bytes
_int = int

class UUID:
    def __init__(self, hex=..., bytes=..., bytes_le=..., **options) -> None:
        if ...: raise ValueError  # uuid.UUID("x")
    hex: str
    urn: str
    bytes: _bytes
    int: _int
    version: _int

def uuid1(node=..., clock_seq=...) -> UUID: ...
def uuid3(namespace, name) -> UUID: ...
def uuid4() -> UUID: ...
def uuid5(namespace, name) -> UUID: ...
