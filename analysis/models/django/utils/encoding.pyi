# Text and bytes.

def force_str(s, *arguments, **options) -> str:
    if isinstance(s, bytes):
        if ...: raise DjangoUnicodeDecodeError  # django.utils.encoding.force_str(b"\xff")
    special(s, "__str__")
smart_str = force_str
def force_bytes(s, *arguments, **options) -> bytes:
    special(s, "__str__")
    if rarely: raise UnicodeEncodeError  # django.utils.encoding.force_bytes("\ud800")
smart_bytes = force_bytes
def iri_to_uri(iri) -> str: ...
