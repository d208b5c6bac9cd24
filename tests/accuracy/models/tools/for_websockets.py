"""Connections."""

from websockets.asyncio.client import ClientConnection, connect
from websockets.asyncio.server import serve

from .servers import HOST, url_of


async def open_at(address: int | str, seconds: float = 9) -> None:
    url = url_of(address) if isinstance(address, int) else address
    await connect(url.replace("http", "ws"), open_timeout=seconds)


async def closed_with(code: int) -> ClientConnection:
    server = await serve(lambda peer: peer.close(code), HOST, 0)
    client = await connect(url_of(server.sockets[0].getsockname()[1], "ws"))
    await client.wait_closed()
    return client
