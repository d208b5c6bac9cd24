# Opening a URL. Handlers that a program adds are not followed.

from http.client import BadStatusLine, HTTPResponse, InvalidURL, RemoteDisconnected
from urllib.error import ContentTooShortError, HTTPError, URLError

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

def urlopen(url, *arguments, **options) -> HTTPResponse:
    _open(url)
def urlretrieve(url, filename=None, reporthook=None, data=None) -> tuple[str, object]:
    _open(url)
    reporthook(0, 0, 0)
    if ...: raise ContentTooShortError  # urllib.request.urlretrieve(cut_url(), "new")
    if ...: raise OSError  # urllib.request.urlretrieve(reply_url(), "folder")

@amends
class OpenerDirector:
    def open(self, fullurl, *arguments, **options) -> HTTPResponse:
        _open(fullurl)
