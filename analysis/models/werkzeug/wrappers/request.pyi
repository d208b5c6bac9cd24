# Requests. The limits on a body's size are incidental.

from werkzeug.datastructures import FileStorage, ImmutableMultiDict
from werkzeug.exceptions import BadRequest, ClientDisconnected, RequestEntityTooLarge, UnsupportedMediaType

class _Texts(ImmutableMultiDict):
    def _value(self) -> str: ...

class _Files(ImmutableMultiDict):
    def _value(self) -> FileStorage: ...

@amends
class Request:
    @property
    def args(self) -> _Texts: ...
    cookies = args
    def get_data(self, cache=True, as_text=False, parse_form_data=False):
        if rarely: raise RequestEntityTooLarge  # r = request("long"); r.max_content_length = 1; r.get_data()
        if rarely: raise ClientDisconnected  # request("short", environ_overrides={"CONTENT_LENGTH": "9"}).get_data()
        return str() if as_text else bytes()
    @property
    def data(self):
        return self.get_data()
    @property
    def form(self) -> _Texts:
        self.get_data()
    values = form
    @property
    def files(self) -> _Files:
        self.get_data()
    def get_json(self, force=False, silent=False, cache=True):
        self.get_data()
        if not silent:
            if ...: raise BadRequest  # request("{", content_type="application/json").get_json()
            if not force:
                if ...: raise UnsupportedMediaType  # request("{}").get_json()
        return anything()
    @property
    def json(self):
        return self.get_json()
