# A request's body is parsed when it is first read. Its user is known before the view starts.

from django.contrib.auth import get_user_model
from django.http import HttpRequest, QueryDict
from rest_framework.exceptions import AuthenticationFailed, ParseError, UnsupportedMediaType

@amends
class Request:
    _request: HttpRequest
    @property
    def query_params(self) -> QueryDict: ...
    @property
    def data(self) -> dict[str, object]:
        if ...: raise ParseError  # api_request(b"{").data
        if ...: raise UnsupportedMediaType  # api_request(b"a", "text/odd").data
    @property
    def POST(self) -> QueryDict:
        self.data
    @property
    def FILES(self):
        self.data
        return self._request.FILES
    @property
    def user(self):
        if rarely: raise AuthenticationFailed  # api_request(HTTP_AUTHORIZATION="Basic").user
        return holding(get_user_model())
    def __getattr__(self, attr):
        return getattr(self._request, attr, None)
