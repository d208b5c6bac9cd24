"""Connections."""

from websockets.asyncio.client import connect

from .servers import url_of


async def open_at(address: int | str, seconds: float = 9) -> None:
    url = url_of(address) if isinstance(address, int) else address
    await connect(url.replace("http", "ws"), open_timeout=seconds)
