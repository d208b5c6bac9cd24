# `api_view` turns the framework's own errors into responses.

from django.core.exceptions import PermissionDenied
from django.http import Http404
from rest_framework.exceptions import APIException
from rest_framework.request import Request
from rest_framework.response import Response

def api_view(http_method_names=None):
    def decorator(function):
        def view(request, *arguments, **keywords):
            try:
                return function(holding(Request), *arguments, **keywords)
            except (APIException, Http404, PermissionDenied):
                return holding(Response)
        return view
    return decorator
def action(*arguments, **options):
    return transparent
permission_classes = authentication_classes = throttle_classes = parser_classes = renderer_classes = action
