"""A stand-in for a Redis server."""

import socket

import redis

from .servers import HOST, serving_port


def client(port: int, **options: object) -> redis.Redis:
    return redis.Redis(HOST, port, socket_timeout=0.5, protocol=2, retry=None, **options)


def answering(reply: bytes, **options: object) -> redis.Redis:
    """A client whose every command gets this reply, apart from those that set up the connection or a transaction."""

    def talk(peer: socket.socket) -> None:
        lines = peer.makefile("rb")
        while count := lines.readline()[1:]:
            words = [lines.readline().strip() for _ in range(2 * int(count))]
            peer.sendall(b"+OK\r\n" if words[1] in (b"CLIENT", b"WATCH", b"MULTI") else reply + b"\r\n")

    return client(serving_port(talk), **options)
