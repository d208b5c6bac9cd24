"""A call that fails."""

import grpc

from .servers import HOST, refusing_port


def call(kind: str, module: object = grpc) -> object:
    return getattr(module.insecure_channel(f"{HOST}:{refusing_port()}"), kind)("/a/b")(b"")
