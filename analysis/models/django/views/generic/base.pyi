# What `setup` gives a view.

from django.http import HttpRequest

@amends
class View:
    request: HttpRequest
    args: tuple
    kwargs: dict[str, object]
    def setup(self, request, *arguments, **keywords) -> None: ...
    def http_method_not_allowed(self, request, *arguments, **keywords) -> HttpResponseNotAllowed: ...
    def dispatch(self, request, *arguments, **keywords):
        return members_of(self, ("get", "post", "put", "patch", "delete"))(request, *arguments, **keywords)

@amends
class TemplateResponseMixin:
    def get_template_names(self) -> list[str]:
        if rarely: raise ImproperlyConfigured  # django.views.generic.TemplateView().get_template_names()
