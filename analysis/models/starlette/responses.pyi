# Responses. A file or a stream is read after the view has returned.

@amends
class Response:
    def __init__(self, *arguments, **options) -> None:
        if rarely: raise UnicodeEncodeError  # starlette.responses.Response(headers={"Name": "\u20ac"})
    def set_cookie(self, key, *arguments, **options) -> None:
        if rarely: raise http.cookies.CookieError  # starlette.responses.Response().set_cookie("a b")
    delete_cookie = set_cookie

@amends
class JSONResponse:
    def __init__(self, content, *arguments, **options) -> None:
        Response.__init__(self)
        if rarely: raise TypeError  # starlette.responses.JSONResponse(object())
        if rarely: raise ValueError  # starlette.responses.JSONResponse(math.nan)

@amends
class RedirectResponse:
    __init__ = Response.__init__

@amends
class StreamingResponse:
    __init__ = Response.__init__

@amends
class FileResponse:
    __init__ = Response.__init__
