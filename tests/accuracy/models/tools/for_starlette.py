"""Connections without a server."""

from starlette.requests import Request
from starlette.routing import Router
from starlette.types import Message
from starlette.websockets import WebSocket


def request(body: bytes | None = b"", content_type: str = "application/json") -> Request:
    """Without a body, its client has left."""

    async def receive() -> Message:
        return {"type": "http.disconnect"} if body is None else {"type": "http.request", "body": body}

    headers = [(b"content-type", content_type.encode())]
    return Request({"type": "http", "headers": headers, "app": None, "router": Router()}, receive)


def web_socket(*texts: str) -> WebSocket:
    """Its client sends these and leaves."""
    sent = ({"type": "websocket.receive", "text": text} for text in texts)
    messages = iter([{"type": "websocket.connect"}, *sent, {"type": "websocket.disconnect", "code": 1000}])

    async def receive() -> Message:
        return next(messages)

    async def send(message: Message) -> None:
        if message["type"] == "websocket.send":
            raise BrokenPipeError

    return WebSocket({"type": "websocket"}, receive, send)
