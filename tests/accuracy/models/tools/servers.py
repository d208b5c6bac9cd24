"""Servers for triggers. Each listens on loopback, and lasts as long as the trigger's process."""

import contextlib
import socket
import struct
import threading
from collections.abc import Callable

HOST = "127.0.0.1"
_kept: list[socket.socket] = []


def _bound() -> socket.socket:
    _kept.append(bound := socket.socket())
    bound.bind((HOST, 0))
    return bound


def refusing_port() -> int:
    return _bound().getsockname()[1]


def silent_port() -> int:
    """Takes connections, and never answers."""
    (server := _bound()).listen()
    return server.getsockname()[1]


def full_port() -> int:
    """Has a full queue, so that connecting times out."""
    (server := _bound()).listen(0)
    for _ in range(4):
        _kept.append(client := socket.socket())
        client.setblocking(False)
        client.connect_ex(server.getsockname())
    return server.getsockname()[1]


def serving_port(talk: Callable[[socket.socket], object]) -> int:
    """Calls `talk` with each connection, and then hangs up."""
    (server := _bound()).listen()

    def answer(peer: socket.socket) -> None:
        with peer, contextlib.suppress(OSError):
            talk(peer)
            # Closing with unread input would reset the connection, and lose the answer.
            peer.shutdown(socket.SHUT_WR)
            while peer.recv(65536):
                pass

    def accept() -> None:
        while True:
            threading.Thread(target=answer, args=[server.accept()[0]], daemon=True).start()

    threading.Thread(target=accept, daemon=True).start()
    return server.getsockname()[1]


def scripted_port(*replies: bytes, greeting: bytes = b"", stall: bool = False) -> int:
    """Answers each message with the next reply. Then it hangs up, or stalls."""

    def talk(peer: socket.socket) -> None:
        peer.sendall(greeting)
        for reply in replies:
            peer.recv(65536)
            peer.sendall(reply)
        if stall:
            threading.Event().wait()

    return serving_port(talk)


def resetting_port(reply: bytes = b"") -> int:
    """Resets the connection, after a message and this reply."""

    def talk(peer: socket.socket) -> None:
        peer.recv(65536)
        peer.sendall(reply)
        peer.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        peer.close()

    return serving_port(talk)


def url_of(port: int, scheme: str = "http") -> str:
    return f"{scheme}://{HOST}:{port}/"


def refusing_url() -> str:
    return url_of(refusing_port())


def silent_url() -> str:
    return url_of(silent_port())


def full_url() -> str:
    return url_of(full_port())


def raw_url(reply: bytes, scheme: str = "http") -> str:
    return url_of(scripted_port(reply), scheme)


def bad_tls_url() -> str:
    return raw_url(b"This is no handshake.\r\n", "https")


def _reply(status: int, body: bytes, headers: dict[str, object]) -> bytes:
    fields = {"content_length": len(body), "connection": "close", **headers}
    lines = "".join(f"{name.replace('_', '-')}: {value}\r\n" for name, value in fields.items())
    return f"HTTP/1.1 {status} Status\r\n{lines}\r\n".encode() + body


def reply_url(status: int = 200, body: bytes = b"", **headers: object) -> str:
    """Gives this answer to every request. `content_type=` stands for the header Content-Type."""
    return raw_url(_reply(status, body, headers))


def looping_url() -> str:
    return reply_url(302, location="/")


def cut_url() -> str:
    """Hangs up in the middle of the body."""
    return reply_url(200, b"x", content_length=9)


def stalling_url() -> str:
    """Falls silent in the middle of the body."""
    return url_of(scripted_port(_reply(200, b"x", {"content_length": 9}), stall=True))


def bad_gzip_url() -> str:
    return reply_url(200, b"This is no gzip.", content_encoding="gzip")
