"""A request in a session of its own."""

import aiohttp


async def get(url: str, seconds: float = 9, **options: object) -> aiohttp.ClientResponse:
    return await aiohttp.ClientSession(timeout=aiohttp.ClientTimeout(seconds)).get(url, **options)
