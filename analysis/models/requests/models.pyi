# Responses. Only a streamed one can still fail while its body is read.

from requests import exceptions
from requests.structures import CaseInsensitiveDict

@amends
class Response:
    status_code: int
    url: str
    reason: str
    ok: bool
    headers: CaseInsensitiveDict
    def raise_for_status(self) -> None:
        if ...: raise exceptions.HTTPError  # requests.get(reply_url(404)).raise_for_status()
    def json(self, **options):
        self.content
        if ...: raise exceptions.JSONDecodeError  # requests.get(reply_url()).json()
        return anything()
    @property
    def content(self) -> bytes:
        if rarely: raise exceptions.ChunkedEncodingError  # requests.get(cut_url(), stream=True).content
        if rarely: raise exceptions.ConnectionError  # requests.get(stalling_url(), stream=True, timeout=0.5).content
        if rarely: raise exceptions.ContentDecodingError  # requests.get(bad_gzip_url(), stream=True).content
        if rarely: raise RuntimeError  # r = requests.get(reply_url(), stream=True); list(r.iter_content()); r.content
    def iter_content(self, chunk_size=1, decode_unicode=False):
        self.content
        if ...: raise exceptions.ChunkedEncodingError  # list(requests.get(cut_url(), stream=True).iter_content())
        if ...: raise exceptions.ConnectionError  # list(requests.get(stalling_url(), stream=True, timeout=0.5).iter_content())
        if rarely: raise exceptions.StreamConsumedError  # r = requests.get(reply_url(), stream=True); list(r.iter_content()); r.iter_content()
        yield self.text if decode_unicode else self.content
    @property
    def text(self) -> str:
        self.content
