# The pools of single hosts are read from source.

from urllib3 import exceptions
from urllib3.response import HTTPResponse

def _fail_at_once() -> None:
    if ...: raise exceptions.NewConnectionError  # urllib3.request("GET", refusing_url(), retries=False)
    if ...: raise exceptions.ConnectTimeoutError  # urllib3.request("GET", full_url(), retries=False, timeout=0.05)
    if ...: raise exceptions.ReadTimeoutError  # urllib3.request("GET", silent_url(), retries=False, timeout=0.2)
    if ...: raise exceptions.SSLError  # urllib3.request("GET", bad_tls_url(), retries=False)

@amends
class PoolManager:
    def urlopen(self, method, url, redirect=True, retries=None, **options) -> HTTPResponse:
        if ...: raise exceptions.MaxRetryError  # urllib3.request("GET", refusing_url())
        if ...: raise exceptions.ProtocolError  # urllib3.request("POST", raw_url(b""))
        if ...: raise exceptions.LocationParseError  # urllib3.request("GET", "http://127.0.0.1:x")
        if ...: raise exceptions.ReadTimeoutError  # urllib3.request("POST", silent_url(), timeout=0.2)
        if rarely: raise exceptions.LocationValueError  # urllib3.request("GET", "/")
        if rarely: raise exceptions.URLSchemeUnknown  # urllib3.request("GET", "x://127.0.0.1")
        if rarely: raise exceptions.DecodeError  # urllib3.request("POST", bad_gzip_url())
        if retries is False:
            _fail_at_once()
        if rarely:
            _fail_at_once()
