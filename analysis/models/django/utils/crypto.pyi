# Random strings and comparisons.

from hmac import HMAC

def get_random_string(length, allowed_chars=...) -> str: ...
def salted_hmac(key_salt, value, secret=None, *, algorithm="sha1") -> HMAC:
    if rarely: raise InvalidAlgorithm  # django.utils.crypto.salted_hmac("a", "b", algorithm="missing")
def constant_time_compare(val1, val2) -> bool: ...
