# The checks that a view can ask for.

from rest_framework.exceptions import NotAuthenticated, PermissionDenied
from rest_framework.request import Request

@amends
class APIView:
    request: Request
    def check_permissions(self, request) -> None:
        if ...: raise PermissionDenied  # rest_framework.views.APIView().permission_denied(rest_framework.request.Request(request()))
        if ...: raise NotAuthenticated  # rest_framework.views.APIView().permission_denied(api_request())
    def check_object_permissions(self, request, obj) -> None:
        self.check_permissions(request)
