"""An API on the Django site."""

from .for_django import request

# isort: split
from rest_framework import authentication, pagination, parsers, serializers
from rest_framework.request import Request


class Signup(serializers.Serializer):
    email = serializers.EmailField()


def api_request(body: bytes = b"", content_type: str = "application/json", **headers: str) -> Request:
    return Request(
        request(body, content_type, **headers), [parsers.JSONParser()], [authentication.BasicAuthentication()]
    )


def page_nine() -> None:
    pages = pagination.PageNumberPagination()
    pages.page_size = 1
    pages.paginate_queryset([], api_request(QUERY_STRING="page=9"))
