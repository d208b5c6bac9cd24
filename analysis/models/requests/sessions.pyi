# Sending a request, which also reads the body unless it is streamed.

from requests import exceptions
from requests.models import PreparedRequest, Response

@amends
class Session:
    def request(self, method, url, *arguments, auth=None, json=None, **options) -> Response:
        if ...: raise exceptions.MissingSchema  # requests.get("x")
        if ...: raise exceptions.InvalidURL  # requests.get("http://")
        if rarely: raise exceptions.InvalidHeader  # requests.get(refusing_url(), headers={"a": "\n"})
        if rarely: raise UnicodeEncodeError  # requests.get(silent_url(), headers={"a": "\u20ac"})
        if json is not None:
            if rarely: raise exceptions.InvalidJSONError  # requests.post(refusing_url(), json=math.nan)
            if rarely: raise TypeError  # requests.post(refusing_url(), json=object())
        special(auth, "__call__", holding(PreparedRequest))
        self.send(holding(PreparedRequest))
    def send(self, request, **options) -> Response:
        if ...: raise exceptions.ConnectionError  # requests.get(refusing_url())
        if ...: raise exceptions.ConnectTimeout  # requests.get(full_url(), timeout=0.05)
        if ...: raise exceptions.ReadTimeout  # requests.get(silent_url(), timeout=0.05)
        if ...: raise exceptions.SSLError  # requests.get(bad_tls_url())
        if ...: raise exceptions.TooManyRedirects  # requests.get(looping_url())
        if rarely: raise exceptions.InvalidSchema  # requests.get("x://")
        if rarely: raise exceptions.ChunkedEncodingError  # requests.get(cut_url())
        if rarely: raise exceptions.ContentDecodingError  # requests.get(bad_gzip_url())
        if rarely: raise exceptions.ProxyError  # requests.get(silent_url(), proxies={"http": refusing_url()})
        if rarely: raise exceptions.InvalidProxyURL  # requests.get(silent_url(), proxies={"http": "http://"})
        if rarely: raise exceptions.RetryError  # s = requests.Session(); s.mount("http://", requests.adapters.HTTPAdapter(max_retries=urllib3.Retry(1, status_forcelist=[500]))); s.get(reply_url(500))
        if rarely: raise exceptions.UnrewindableBodyError  # f = type("F", (io.BytesIO,), {"seek": None})(); requests.post(reply_url(307, location="/"), data=f)
        if rarely: raise OSError  # requests.get(bad_tls_url(), verify="missing")
        if rarely: raise ValueError  # requests.get(refusing_url(), timeout=-1)
        if rarely:
            dispatch_hook("response", self.hooks, holding(Response))
