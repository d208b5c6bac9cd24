# Opening a connection, as with coroutines.

from websockets.asyncio.client import _open

def connect(uri, **options) -> ClientConnection:
    _open()
