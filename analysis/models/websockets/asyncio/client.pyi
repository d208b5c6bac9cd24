# Opening a connection.

from asyncio import TimeoutError
from websockets import exceptions

def _open() -> ClientConnection:
    if ...: raise exceptions.InvalidURI  # await open_at("x")
    if ...: raise OSError  # await open_at(refusing_port())
    if ...: raise TimeoutError  # await open_at(silent_port(), 0.05)
    if ...: raise exceptions.InvalidStatus  # await open_at(reply_url(403))
    if ...: raise exceptions.InvalidMessage  # await open_at(raw_url(b""))
    if rarely: raise exceptions.InvalidUpgrade  # await open_at(reply_url(101, content_length=0))
    if rarely: raise exceptions.SecurityError  # await open_at(looping_url())

@amends
class connect:
    def __init__(self, uri, **options) -> None:
        if ...: raise exceptions.InvalidURI  # await open_at("x")
        if rarely:
            super().__init__(uri)
    def __await__(self):
        yield
        return _open()
    async def __aenter__(self):
        if rarely:
            await super().__aenter__()
        return _open()
    async def __aexit__(self, *exception) -> None: ...
