# Requests. Django answers a malformed or oversized one with 400 by itself, so those failures are incidental.

from django.contrib.sessions.backends.base import SessionBase
from django.core.exceptions import DisallowedHost, RequestDataTooBig
from django.core.files.uploadedfile import UploadedFile
from django.core.signing import loads
from django.urls.resolvers import ResolverMatch
from django.utils.datastructures import MultiValueDict

class _Files(MultiValueDict):
    def _value(self) -> UploadedFile: ...

@amends
class QueryDict:
    def __init__(self, query_string=None, mutable=False, encoding=None) -> None:
        if rarely: anything()()
    def _value(self) -> str: ...
    def __setitem__(self, *arguments) -> None:
        if rarely: raise AttributeError  # django.http.QueryDict()["a"] = "b"
    setlist = appendlist = update = clear = __setitem__
    def copy(self):
        return self
    def urlencode(self, safe=None) -> str: ...

@amends
class HttpHeaders:
    def __getitem__(self, key) -> str:
        if ...: raise KeyError  # request().headers["missing"]
    def get(self, key, default=None):
        return str() or default
    def __contains__(self, key) -> bool: ...

@amends
class HttpRequest:
    GET: QueryDict
    POST: QueryDict
    FILES: _Files
    COOKIES: dict[str, str]
    META: dict[str, str]
    method: str
    path: str
    path_info: str
    content_type: str
    session: SessionBase
    resolver_match: ResolverMatch
    def __init__(self) -> None: ...
    @property
    def user(self):  # made at run time
        from django.contrib.auth import get_user_model
        return holding(get_user_model())
    @property
    def headers(self) -> HttpHeaders: ...
    @property
    def scheme(self) -> str: ...
    @property
    def body(self) -> bytes:
        if rarely: raise RequestDataTooBig  # request(b"x" * 3_000_000).body
        if rarely: raise RawPostDataException  # r = request(b"x"); r.read(); r.body
    def is_secure(self) -> bool: ...
    def accepts(self, media_type) -> bool: ...
    def get_full_path(self, force_append_slash=False) -> str: ...
    get_full_path_info = get_full_path
    def get_host(self) -> str:
        if locally: raise DisallowedHost  # request(HTTP_HOST="bad host").get_host()
    def build_absolute_uri(self, location=None) -> str:
        if rarely: self.get_host()
    def get_signed_cookie(self, key, default=..., salt="", max_age=None):
        if default is ...:
            if ...: raise KeyError  # request().get_signed_cookie("missing")
            loads("", max_age=max_age)
        return str() or default
