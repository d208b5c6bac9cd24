# Resolving URLs, in both directions.

from django.urls.exceptions import NoReverseMatch, Resolver404
from django.urls.resolvers import ResolverMatch

def reverse(viewname, urlconf=None, args=None, kwargs=None, *arguments, **options) -> str:
    if is_constant(viewname) and args is None and kwargs is None:
        if rarely: raise NoReverseMatch  # django.urls.reverse("missing")
    elif locally: raise NoReverseMatch  # django.urls.reverse("missing", args=[1])
def reverse_lazy(viewname, *arguments, **options) -> str: ...
def resolve(path, urlconf=None) -> ResolverMatch:
    if ...: raise Resolver404  # django.urls.resolve("/missing")
def translate_url(url, lang_code) -> str:
    if rarely: anything()()
def get_script_prefix() -> str: ...
