# Responses.

@amends
class Response:
    def __init__(self, *arguments, **options) -> None:
        if rarely: raise ValueError  # werkzeug.Response(headers={"Name": "a\nb"})
    def set_cookie(self, key, *arguments, **options) -> None:
        if rarely: raise ValueError  # werkzeug.Response().set_cookie("a", samesite="odd")
    delete_cookie = set_cookie
