# Clients. Hooks, transports and authentication flows that a client was given count as unknown code.

import httpx
from httpx._auth import FunctionAuth
from httpx._models import Request, Response

def _exchange(follow_redirects) -> None:
    if ...: raise httpx.ConnectError  # httpx.get(refusing_url())
    if ...: raise httpx.ConnectTimeout  # httpx.get(full_url(), timeout=0.05)
    if ...: raise httpx.ReadTimeout  # httpx.get(silent_url(), timeout=0.2)
    if ...: raise httpx.ReadError  # httpx.get(url_of(resetting_port()))
    if ...: raise httpx.RemoteProtocolError  # httpx.get(raw_url(b"x\r\n\r\n"))
    if ...: raise httpx.UnsupportedProtocol  # httpx.get("x")
    if follow_redirects is True:
        if ...: raise httpx.TooManyRedirects  # httpx.get(looping_url(), follow_redirects=True)
    if rarely: raise httpx.TooManyRedirects  # httpx.Client(follow_redirects=True).get(looping_url())
    if rarely: raise httpx.WriteTimeout  # httpx.post(silent_url(), content=bytes(2**25), timeout=0.2)
    if rarely: raise httpx.PoolTimeout  # httpx.Client(limits=httpx.Limits(max_connections=0)).get(silent_url(), timeout=0.05)
    if rarely: raise httpx.DecodingError  # httpx.get(bad_gzip_url())
    if rarely: raise httpx.LocalProtocolError  # httpx.get(silent_url(), headers={"a": "\n"})
    if rarely: raise httpx.ProxyError  # httpx.get(bad_tls_url(), proxy=reply_url(403))
    if rarely: raise RuntimeError  # c = httpx.Client(); c.close(); c.get(refusing_url())
    if rarely:
        next(holding(FunctionAuth).auth_flow(holding(Request)), None)

@amends
class BaseClient:
    def build_request(self, method, url, *, json=None, **options) -> Request:
        if ...: raise httpx.InvalidURL  # httpx.get("http://127.0.0.1:x")
        if rarely: raise UnicodeEncodeError  # httpx.get(refusing_url(), headers={"a": "\u20ac"})
        if json is not None:
            if rarely: raise TypeError  # httpx.post(refusing_url(), json=object())
            if rarely: raise ValueError  # httpx.post(refusing_url(), json=math.nan)

def _set_up() -> None:
    if rarely: raise httpx.InvalidURL  # httpx.Client(base_url="http://127.0.0.1:x")
    if rarely: raise ValueError  # httpx.Client(proxy="x://127.0.0.1")
    if rarely: raise ImportError  # sys.modules["h2"] = None; httpx.Client(http2=True)
    if rarely: raise FileNotFoundError  # httpx.Client(verify="missing")

@amends
class Client:
    def __init__(self, **options) -> None:
        _set_up()
    def __enter__(self):
        if rarely: raise RuntimeError  # c = httpx.Client(); c.close(); c.__enter__()
        return self
    def __exit__(self, *exception) -> None: ...
    def close(self) -> None: ...
    def send(self, request, *, follow_redirects=None, **options) -> Response:
        _exchange(follow_redirects)

@amends
class AsyncClient:
    def __init__(self, **options) -> None:
        _set_up()
    async def __aenter__(self):
        if rarely: raise RuntimeError  # c = httpx.AsyncClient(); await c.aclose(); await c.__aenter__()
        return self
    async def __aexit__(self, *exception) -> None: ...
    async def aclose(self) -> None: ...
    async def send(self, request, *, follow_redirects=None, **options) -> Response:
        _exchange(follow_redirects)
