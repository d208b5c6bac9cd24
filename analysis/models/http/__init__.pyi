# HTTP: its status codes and its client.
# checked: CPython 3.11

# Since 3.11 a decorator makes this an enumeration.
@amends
class HTTPStatus:
    __members_are_instances__ = True
    name: str
    value: int
    phrase: str
    description: str
