# URLs.

def url_has_allowed_host_and_scheme(url, allowed_hosts, require_https=False) -> bool: ...
def urlencode(query, doseq=False) -> str:
    if rarely: raise TypeError  # django.utils.http.urlencode({"a": None})
def urlsafe_base64_encode(s) -> str: ...
def urlsafe_base64_decode(s) -> bytes:
    if ...: raise ValueError  # django.utils.http.urlsafe_base64_decode("a")
