# A response whose template is rendered after the view has returned.

from django.http.response import HttpResponseBase
from django.template.loader import render_to_string

@amends
class SimpleTemplateResponse:
    context_data: dict[str, object]
    __init__ = HttpResponseBase.__init__
    @property
    def rendered_content(self):
        return render_to_string(anything())
    def render(self):
        render_to_string(anything())
        return self

@amends
class TemplateResponse:
    __init__ = HttpResponseBase.__init__
