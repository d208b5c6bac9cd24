# Requests.

import json as _json
from starlette.datastructures import FormData
from starlette.exceptions import HTTPException
from starlette.routing import NoMatchFound

@amends
class HTTPConnection:
    @property
    def headers(self) -> Headers: ...
    @property
    def query_params(self) -> QueryParams: ...
    @property
    def url(self) -> URL: ...
    base_url = url
    @property
    def cookies(self) -> dict[str, str]: ...
    @property
    def path_params(self) -> dict[str, object]: ...
    @property
    def state(self) -> State: ...
    def url_for(self, name, /, **path_params) -> URL:
        if locally: raise NoMatchFound  # request().url_for("missing")

class _Form:
    def __await__(self):
        return _parse_form()
    async def __aenter__(self):
        return await _parse_form()
    async def __aexit__(self, *exception) -> None: ...

async def _receive() -> bytes:
    if ...: raise ClientDisconnect  # await request(None).body()
    if rarely: raise RuntimeError  # r = request(); [_ async for _ in r.stream()]; await r.body()
async def _parse_form() -> FormData:
    await _receive()
    if ...: raise HTTPException  # await request(b"", "multipart/form-data").form()

@amends
class Request:
    @property
    def method(self) -> str: ...
    async def stream(self):
        yield await _receive()
    async def body(self):
        return await _receive()
    async def json(self):
        await _receive()
        if ...: raise _json.JSONDecodeError  # await request(b"{").json()
        if rarely: raise UnicodeDecodeError  # await request(b'"\xff"').json()
        return anything()
    def form(self, **options) -> _Form: ...
    async def is_disconnected(self) -> bool: ...
