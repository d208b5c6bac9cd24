# HTTP on a socket.

from ssl import SSLError
from urllib.error import ContentTooShortError, HTTPError, URLError
from urllib.request import Request

# These two are for `urllib.request`. Here their raises are explicit, while those of `urllib.parse` stay implicit.
def _open(url) -> HTTPResponse:
    if ...: raise URLError  # urllib.request.urlopen(refusing_url())
    if ...: raise HTTPError  # urllib.request.urlopen(reply_url(404))
    if ...: raise TimeoutError  # urllib.request.urlopen(silent_url(), timeout=0.2)
    if ...: raise RemoteDisconnected  # urllib.request.urlopen(raw_url(b""))
    if not is_constant(url) and not isinstance(url, Request):
        if ...: raise ValueError  # urllib.request.urlopen("x")
    if rarely: raise ValueError  # urllib.request.urlopen(urllib.request.Request(silent_url(), headers={"a": "\n"}))
    if rarely: raise InvalidURL  # urllib.request.urlopen("http://127.0.0.1:x")
    if rarely: raise BadStatusLine  # urllib.request.urlopen(raw_url(b"x\r\n"))
    if rarely: raise OSError  # urllib.request.urlopen(url_of(resetting_port()))

def _save() -> None:
    if ...: raise ContentTooShortError  # urllib.request.urlretrieve(cut_url(), "new")
    if ...: raise OSError  # urllib.request.urlretrieve(reply_url(), "folder")

@amends
class HTTPMessage:
    def get(self, name, failobj=None) -> str: ...
    __getitem__ = get_content_charset = get
    def get_content_type(self) -> str: ...

@amends
class HTTPResponse:
    status: int
    reason: str
    url: str
    headers: HTTPMessage
    def read(self, amt=None) -> bytes:
        if ...: raise IncompleteRead  # urllib.request.urlopen(cut_url()).read()
        if ...: raise OSError  # urllib.request.urlopen(stalling_url(), timeout=0.5).read()
    read1 = readline = peek = read
    def close(self) -> None: ...

@amends
class HTTPConnection:
    def request(self, method, url, body=None, headers={}, **options) -> None:
        if ...: raise OSError  # http.client.HTTPConnection(HOST, refusing_port()).request("GET", "/")
        if rarely: raise SSLError  # http.client.HTTPSConnection(HOST, scripted_port(b"x" * 99)).request("GET", "/")
        if rarely: raise InvalidURL  # http.client.HTTPConnection(HOST, silent_port()).request("GET", "/ ")
        if rarely: raise ValueError  # http.client.HTTPConnection(HOST, silent_port()).request("\n", "/")
        if rarely: raise CannotSendRequest  # c = http.client.HTTPConnection(HOST, silent_port()); c.request("GET", "/"); c.request("GET", "/")
    def getresponse(self) -> HTTPResponse:
        if ...: raise RemoteDisconnected  # urllib.request.urlopen(raw_url(b""))
        if ...: raise BadStatusLine  # urllib.request.urlopen(raw_url(b"x\r\n"))
        if ...: raise OSError  # urllib.request.urlopen(silent_url(), timeout=0.2)
        if rarely: raise LineTooLong  # urllib.request.urlopen(raw_url(b"x" * 99999))
        if rarely: raise UnknownProtocol  # urllib.request.urlopen(raw_url(b"HTTP/9 200 OK\r\n"))
        if rarely: raise HTTPException  # urllib.request.urlopen(raw_url(b"HTTP/1.1 200 OK\r\n" + b"a: b\r\n" * 999))
        if rarely: raise ResponseNotReady  # http.client.HTTPConnection(HOST).getresponse()
