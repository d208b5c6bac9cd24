# Translation. Catalogues are taken to be sound, and a lazy text is a string.

class _Message(str):
    def __mod__(self, values) -> str:
        if rarely: raise KeyError  # django.utils.translation.gettext("%(a)s") % {}
    def format(self, *arguments, **keywords) -> str:
        self % keywords

def gettext(*arguments, **keywords) -> _Message: ...
gettext_lazy = gettext_noop = ngettext = ngettext_lazy = pgettext = pgettext_lazy = npgettext = npgettext_lazy = gettext
get_language = get_language_from_request = get_language_from_path = to_locale = to_language = gettext
def activate(*language) -> None: ...
deactivate = deactivate_all = activate
def check_for_language(*language) -> bool: ...
get_language_bidi = check_for_language
def get_supported_language_variant(lang_code, **options) -> str:
    if ...: raise LookupError  # django.utils.translation.get_supported_language_variant("zz")

@amends
class override:
    def __enter__(self) -> None: ...
    def __exit__(self, exc_type, exc_value, traceback) -> None: ...
