"""A request without a server."""

from werkzeug import Request


def request(data: str, **options: object) -> Request:
    return Request.from_values(method="POST", data=data, **options)
