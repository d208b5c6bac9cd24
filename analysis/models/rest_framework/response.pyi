# A response is rendered after the view has returned.

from django.http.response import HttpResponseBase

@amends
class Response:
    __init__ = HttpResponseBase.__init__
