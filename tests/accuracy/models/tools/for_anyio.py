"""A deadline that passes."""

import anyio


async def sleep_too_long() -> None:
    with anyio.fail_after(0):
        await anyio.sleep(1)
