# Unless it is streamed, a response has its body already.

from json import JSONDecodeError

@amends
class HTTPResponse:
    @property
    def data(self) -> bytes:
        if rarely:
            self.read()

@amends
class BaseHTTPResponse:
    def json(self):
        holding(HTTPResponse).data
        if ...: raise JSONDecodeError  # urllib3.request("GET", reply_url()).json()
        if rarely: raise UnicodeDecodeError  # urllib3.request("GET", reply_url(200, b"\xff")).json()
        return anything()
