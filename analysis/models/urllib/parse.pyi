# URLs.

class _Parts:
    def geturl(self, *arguments, **keywords) -> str: ...
    def _replace(self, **changes):
        return self
    @property
    def port(self) -> int:
        if locally: raise ValueError  # urllib.parse.urlsplit("//a:x").port
    def __iter__(self) -> list[str]: ...
    def __getitem__(self, index) -> str: ...
    scheme: str
    netloc: str
    path: str
    query: str
    fragment: str
    hostname: str
    username: str
    password: str

class SplitResult(_Parts): ...

class ParseResult(_Parts):
    params: str

def urlsplit(url, scheme=..., allow_fragments=...) -> SplitResult:
    if locally: raise ValueError  # urllib.parse.urlsplit("//[")
def urlparse(url, scheme=..., allow_fragments=...) -> ParseResult:
    if locally: raise ValueError  # urllib.parse.urlparse("//[")
def urljoin(base, url, allow_fragments=...) -> str:
    if locally: raise ValueError  # urllib.parse.urljoin("a", "//[")
def urldefrag(url) -> tuple[str, str]:
    if locally: raise ValueError  # urllib.parse.urldefrag("//[#")
def quote(string, safe=..., encoding=..., errors=...) -> str:
    if rarely: raise UnicodeEncodeError  # urllib.parse.quote("\ud800")
def quote_plus(string, safe=..., encoding=..., errors=...) -> str:
    if rarely: raise UnicodeEncodeError  # urllib.parse.quote_plus("\ud800")
def quote_from_bytes(bs, safe=...) -> str: ...
def unquote(string, encoding=..., errors=...) -> str: ...
def unquote_plus(string, encoding=..., errors=...) -> str: ...
def urlunparse(components) -> str: ...
def urlunsplit(components) -> str: ...
def unquote_to_bytes(string) -> bytes: ...
def parse_qs(qs, keep_blank_values=..., strict_parsing=..., encoding=..., **options) -> dict[str, list[str]]:
    if ...: raise ValueError  # urllib.parse.parse_qs("a", strict_parsing=True)
def parse_qsl(qs, keep_blank_values=..., strict_parsing=..., encoding=..., **options) -> list[tuple[str, str]]:
    if ...: raise ValueError  # urllib.parse.parse_qsl("a", strict_parsing=True)
def urlencode(query, *arguments, **options) -> str:
    for _ in query:
        quote("")
