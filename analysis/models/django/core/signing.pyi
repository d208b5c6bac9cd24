# Signed values.

def dumps(obj, *arguments, **options) -> str:
    if rarely: raise TypeError  # django.core.signing.dumps(object())
def loads(s, key=None, salt="", serializer=None, max_age=None, fallback_keys=None):
    if ...: raise BadSignature  # django.core.signing.loads("forged")
    if max_age is not None:
        if ...: raise SignatureExpired  # django.core.signing.loads(django.core.signing.dumps(1), max_age=-1)
    return anything()

@amends
class Signer:
    def __init__(self, *arguments, **options) -> None:
        if rarely: raise ValueError  # django.core.signing.Signer(sep="a")
    def signature(self, value, key=None) -> str: ...
    def sign(self, value) -> str: ...
    def sign_object(self, obj, *arguments, **options):
        return dumps(obj)
    def unsign(self, signed_value) -> str:
        loads(signed_value)
    def unsign_object(self, signed_obj, serializer=None, max_age=None):
        return loads(signed_obj, max_age=max_age)

@amends
class TimestampSigner:
    def sign(self, value) -> str: ...
    def unsign(self, value, max_age=None) -> str:
        loads(value, max_age=max_age)
