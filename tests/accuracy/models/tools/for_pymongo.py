"""A stand-in for a MongoDB server."""

import socket
import struct

import bson
import pymongo
from pymongo.collection import Collection

from .servers import HOST, serving_port

OP_REPLY, OP_QUERY, OP_MSG = 1, 2004, 2013
DUPLICATE = {"ok": 1, "n": 0, "writeErrors": [{"index": 0, "code": 11000, "errmsg": "x"}]}


def collection(port: int, seconds: float = 5) -> Collection:
    options = {"retryReads": False, "retryWrites": False, "serverSelectionTimeoutMS": 1000 * seconds}
    return pymongo.MongoClient(HOST, port, **options).data.things


def answering(reply: dict[str, object] | None) -> Collection:
    """A collection whose every operation gets this reply, or else loses the connection."""

    def talk(peer: socket.socket) -> None:
        stream = peer.makefile("rb")
        while head := stream.read(16):
            size, request, _, code = struct.unpack("<4i", head)
            is_hello = b"things" not in stream.read(size - 16)
            if not is_hello and reply is None:
                return
            answer = {"ok": 1, "ismaster": True, "minWireVersion": 0, "maxWireVersion": 21} if is_hello else reply
            body = (struct.pack("<iqii", 0, 0, 0, 1) if code == OP_QUERY else bytes(5)) + bson.encode(answer)
            peer.sendall(
                struct.pack("<4i", 16 + len(body), 0, request, OP_REPLY if code == OP_QUERY else OP_MSG) + body
            )

    return collection(serving_port(talk))
