# Resolving URLs, in both directions.

from django.urls.exceptions import NoReverseMatch, Resolver404
from django.urls.resolvers import ResolverMatch

def reverse(viewname, *arguments, **options) -> str:
    if ...: raise NoReverseMatch  # django.urls.reverse("missing")
def reverse_lazy(viewname, *arguments, **options) -> str: ...
def resolve(path, urlconf=None) -> ResolverMatch:
    if ...: raise Resolver404  # django.urls.resolve("/missing")
def translate_url(url, lang_code) -> str:
    if rarely: anything()()
def get_script_prefix() -> str: ...
