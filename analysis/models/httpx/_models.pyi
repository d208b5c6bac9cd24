# Responses. Only a streamed one can still fail while its body is read.

import httpx
from json import JSONDecodeError

def _read() -> None:
    if ...: raise httpx.ReadTimeout  # with httpx.stream("GET", stalling_url(), timeout=0.5) as r: r.read()
    if ...: raise httpx.RemoteProtocolError  # with httpx.stream("GET", cut_url()) as r: r.read()
    if ...: raise httpx.ReadError  # with httpx.stream("GET", url_of(resetting_port(b"HTTP/1.1 200 OK\r\n\r\n"))) as r: r.read()
    if rarely: raise httpx.DecodingError  # with httpx.stream("GET", bad_gzip_url()) as r: r.read()
    if rarely: raise httpx.StreamConsumed  # with httpx.stream("GET", reply_url()) as r: list(r.iter_raw()); r.read()
    if rarely: raise httpx.StreamClosed  # with httpx.stream("GET", reply_url()) as r: r.close(); r.read()

@amends
class Headers:
    def __getitem__(self, key) -> str:
        if ...: raise KeyError  # httpx.Headers()["a"]
    def get(self, key, default=None) -> str: ...

@amends
class Response:
    status_code: int
    def raise_for_status(self):
        if ...: raise httpx.HTTPStatusError  # httpx.get(reply_url(404)).raise_for_status()
        if rarely: raise RuntimeError  # httpx.Response(200).raise_for_status()
        return self
    def json(self, **options):
        self.content
        if ...: raise JSONDecodeError  # httpx.Response(200).json()
        if rarely: raise UnicodeDecodeError  # httpx.Response(200, content=b"\xff").json()
        return anything()
    @property
    def content(self) -> bytes:
        if rarely: raise httpx.ResponseNotRead  # with httpx.stream("GET", reply_url()) as r: r.content
    @property
    def text(self) -> str:
        self.content
    def read(self) -> bytes:
        _read()
    async def aread(self) -> bytes:
        _read()
    def iter_bytes(self, chunk_size=None):
        yield self.read()
    iter_raw = iter_bytes
    def iter_text(self, chunk_size=None):
        _read()
        yield self.text
    iter_lines = iter_text
    async def aiter_bytes(self, chunk_size=None):
        yield self.read()
    aiter_raw = aiter_bytes
    async def aiter_text(self, chunk_size=None):
        _read()
        yield self.text
    aiter_lines = aiter_text
    def close(self) -> None: ...
    async def aclose(self) -> None: ...
