"""A stand-in for a MySQL server."""

import pymysql

from .servers import HOST, scripted_port


def _packet(number: int, body: bytes) -> bytes:
    return len(body).to_bytes(3, "little") + bytes([number]) + body


def failing(code: int) -> pymysql.Connection:
    """A connection whose first statement gets this error number."""
    greeting = _packet(0, b"\x0a8.0\0" + bytes(4) + b"12345678\0\x00\x82\x21" + bytes(15) + b"123456789012\0")
    error = _packet(1, b"\xff" + code.to_bytes(2, "little") + b"#00000x")
    port = scripted_port(_packet(2, bytes(7)), _packet(1, bytes(7)), error, greeting=greeting)
    return pymysql.connect(host=HOST, port=port, user="user", autocommit=None)
