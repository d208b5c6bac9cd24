# Responses.

from django.core.exceptions import DisallowedRedirect

@amends
class ResponseHeaders:
    def __setitem__(self, key, value) -> None:
        if not is_constant(value):
            if locally: raise BadHeaderError  # django.http.HttpResponse()["Name"] = "a\nb"
    setdefault = __setitem__
    def __getitem__(self, key) -> str:
        if ...: raise KeyError  # django.http.HttpResponse()["missing"]
    def __delitem__(self, key) -> None: ...
    def __contains__(self, key) -> bool: ...
    def get(self, key, default=None):
        return str() or default

@amends
class HttpResponseBase:
    headers: ResponseHeaders
    def __init__(self, *arguments, **options) -> None:
        if rarely: raise BadHeaderError  # django.http.HttpResponse(content_type="a\nb")
        if rarely: raise ValueError  # django.http.HttpResponse(status=9)
    def __setitem__(self, header, value) -> None:
        self.headers.setdefault(header, value)
    setdefault = __setitem__
    def set_cookie(self, key, *arguments, **options) -> None:
        if rarely: raise ValueError  # django.http.HttpResponse().set_cookie("a", samesite="odd")
    set_signed_cookie = delete_cookie = set_cookie

@amends
class HttpResponse:
    def __init__(self, content=b"", *arguments, **options) -> None:
        HttpResponseBase.__init__(self)
    @property
    def content(self) -> bytes: ...
    def write(self, content) -> None: ...

@amends
class StreamingHttpResponse:
    __init__ = HttpResponseBase.__init__

@amends
class FileResponse:
    __init__ = HttpResponseBase.__init__

@amends
class HttpResponseNotAllowed:
    __init__ = HttpResponseBase.__init__

@amends
class HttpResponseRedirectBase:
    def __init__(self, redirect_to, *arguments, **options) -> None:
        HttpResponseBase.__init__(self)
        if rarely: raise DisallowedRedirect  # django.http.HttpResponseRedirect("data:text")

@amends
class JsonResponse:
    def __init__(self, data, *arguments, **options) -> None:
        HttpResponseBase.__init__(self)
        if rarely: raise TypeError  # django.http.JsonResponse({"a": object()})
