"""A stand-in for a PostgreSQL server."""

from .servers import HOST, scripted_port


def _message(kind: bytes, body: bytes) -> bytes:
    return kind + (len(body) + 4).to_bytes(4, "big") + body


def _error(code: str) -> bytes:
    return _message(b"E", f"SERROR\0C{code}\0Mx\0\0".encode())


def dsn(port: int) -> str:
    return f"postgresql://user@{HOST}:{port}/data?sslmode=disable"


def refusing_login(code: str) -> str:
    return dsn(scripted_port(_error(code)))


def failing(code: str | None) -> str:
    """A server that answers the first statement with this SQLSTATE, or else hangs up."""
    settings = (b"client_encoding\0UTF8\0", b"server_version\x0016.0\0", b"DateStyle\0ISO\0")
    ready = _message(b"Z", b"I")
    welcome = _message(b"R", bytes(4)) + b"".join(_message(b"S", it) for it in settings) + ready
    return dsn(scripted_port(welcome, _error(code) + ready if code else b"", stall=bool(code)))
