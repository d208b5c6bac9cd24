# Headers.

from werkzeug.exceptions import BadRequestKeyError

@amends
class Headers:
    def __getitem__(self, key, *arguments) -> str:
        if ...: raise BadRequestKeyError  # werkzeug.datastructures.Headers()["missing"]
    def get(self, key, default=None, *arguments, **options):
        return str() or default
    def __contains__(self, key) -> bool: ...
    def __setitem__(self, key, value, **options) -> None:
        if not is_constant(value):
            if ...: raise ValueError  # werkzeug.datastructures.Headers()["Name"] = "a\nb"
    set = add = __setitem__

@amends
class EnvironHeaders:
    def __getitem__(self, key, *arguments) -> str:
        if ...: raise KeyError  # request("").headers["missing"]
