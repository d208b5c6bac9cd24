"""What a model's trigger may use, besides any module: a few files, and ways to make the system refuse."""

import asyncio
import os
import resource
import socket
from collections.abc import AsyncIterator, Callable
from contextlib import AbstractAsyncContextManager
from pathlib import Path
from typing import IO, Any


def furnish() -> None:
    """Fills the trigger's folder. Nothing there is called `missing` or `new`."""
    Path("file").write_text("text\n")
    Path("binary").write_bytes(b"\xff" * 200)
    Path("folder").mkdir()
    Path("dangling").symlink_to("missing")


def broken_file(mode: str, buffering: int = -1) -> IO[Any]:
    """An open file whose descriptor has been closed under it."""
    file = open("file", mode, buffering)
    os.close(file.fileno())
    return file


def closed_socket() -> socket.socket:
    with socket.socket() as closed:
        return closed


def leave_no_folder() -> None:
    os.chdir("folder")
    os.rmdir("../folder")


def leave_no_descriptors() -> None:
    resource.setrlimit(resource.RLIMIT_NOFILE, (0, 0))


async def empty_async_generator() -> AsyncIterator[None]:
    for item in ():
        yield item


async def sleep_within(timeout: Callable[[float], AbstractAsyncContextManager[object]]) -> None:
    async with timeout(0):
        await asyncio.sleep(1)
