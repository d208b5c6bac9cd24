# HTTP: its status codes and its client.
# checked: CPython 3.11

# Since 3.11 a decorator makes this an enumeration.
@amends
class HTTPStatus:
    __members_are_instances__ = True
    def __new__(cls, value, *arguments):
        if is_constant(value):
            if rarely: raise ValueError  # http.HTTPStatus(999)
        elif ...: raise ValueError  # http.HTTPStatus(999)
        return holding(cls)
    name: str
    value: int
    phrase: str
    description: str
