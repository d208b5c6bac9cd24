# Responses. The body is read on demand.

from asyncio import TimeoutError
from json import JSONDecodeError
from aiohttp import client_exceptions as errors

@amends
class ClientResponse:
    status: int
    def raise_for_status(self) -> None:
        if ...: raise errors.ClientResponseError  # (await get(reply_url(404))).raise_for_status()
    async def read(self) -> bytes:
        if ...: raise errors.ClientPayloadError  # await (await get(cut_url())).read()
        if ...: raise TimeoutError  # await (await get(stalling_url(), 0.5)).read()
        if rarely: raise errors.ClientConnectionError  # r = await get(stalling_url()); r.close(); await r.read()
    async def text(self, *arguments, **options) -> str:
        await self.read()
        if ...: raise UnicodeDecodeError  # await (await get(reply_url(200, b"\xff"))).text()
    async def json(self, **options):
        await self.read()
        if ...: raise errors.ContentTypeError  # await (await get(reply_url(200, b"1"))).json()
        if ...: raise JSONDecodeError  # await (await get(reply_url(200, b"{"))).json(content_type=None)
        if rarely: raise UnicodeDecodeError  # await (await get(reply_url(200, b"\xff"))).json(content_type=None)
        return anything()
