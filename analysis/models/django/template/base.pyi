# Templates from text.

from django.template.exceptions import TemplateSyntaxError
from django.urls import reverse

@amends
class Template:
    def __init__(self, template_string, *arguments, **options) -> None:
        if ...: raise TemplateSyntaxError  # django.template.Template("{% if %}")
    def render(self, context=None, request=None) -> str:
        if rarely: reverse("")
