# Sessions. Middlewares and traces are not followed.

from asyncio import TimeoutError
from aiohttp import client_exceptions as errors
from aiohttp.client_reqrep import ClientResponse

def _exchange(raise_for_status) -> ClientResponse:
    if ...: raise errors.ClientConnectorError  # await get(refusing_url())
    if ...: raise errors.ServerDisconnectedError  # await get(raw_url(b""))
    if ...: raise errors.ClientOSError  # await get(url_of(resetting_port()))
    if ...: raise TimeoutError  # await get(silent_url(), 0.05)
    if ...: raise errors.InvalidUrlClientError  # await get("x")
    if ...: raise errors.TooManyRedirects  # await get(looping_url())
    if raise_for_status:
        if ...: raise errors.ClientResponseError  # await get(reply_url(404), raise_for_status=True)
    if rarely: raise errors.ClientResponseError  # await get(raw_url(b"x\r\n\r\n"))
    if rarely: raise errors.ClientSSLError  # await get(bad_tls_url())
    if rarely: raise errors.ClientProxyConnectionError  # await get(silent_url(), proxy=refusing_url())
    if rarely: raise errors.NonHttpUrlClientError  # await get("x://127.0.0.1")
    if rarely: raise errors.ConnectionTimeoutError  # await get(full_url(), timeout=aiohttp.ClientTimeout(sock_connect=0.05))
    if rarely: raise errors.SocketTimeoutError  # await get(silent_url(), timeout=aiohttp.ClientTimeout(sock_read=0.05))
    if rarely: raise TypeError  # await get(silent_url(), json=object())
    if rarely: raise ValueError  # await get(silent_url(), json=1, data=b"a")
    if rarely: raise RuntimeError  # s = aiohttp.ClientSession(); await s.close(); await s.get(silent_url())

# What `get` gives: it can be awaited or entered.
class _Exchange:
    __holds__ = True
    def __await__(self):
        yield
        return held(self, 0)()
    async def __aenter__(self):
        return held(self, 0)()
    async def __aexit__(self, *exception) -> None: ...

def request(*arguments, raise_for_status=None, **options):
    if raise_for_status:
        return holding(_Exchange, lambda: _exchange(True))
    return holding(_Exchange, lambda: _exchange(False))

@amends
class ClientSession:
    def __init__(self, *arguments, **options) -> None:
        if rarely: raise RuntimeError  # aiohttp.ClientSession()
    async def close(self) -> None: ...
    async def _request(self, *arguments, **options):
        return _exchange(False)
    def get(self, *arguments, raise_for_status=None, **options):
        if raise_for_status:
            return holding(_Exchange, lambda: _exchange(True))
        return holding(_Exchange, lambda: _exchange(False))
    request = post = put = patch = delete = head = options = get
