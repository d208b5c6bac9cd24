# Base-N encodings.

from binascii import Error as _Error

def b16encode(s) -> _ascii: ...
def b32encode(s) -> _ascii: ...
def b64encode(s, altchars=...) -> _ascii: ...
def b85encode(b, pad=...) -> _ascii: ...
def a85encode(b, **options) -> _ascii: ...
def encodebytes(s) -> _ascii: ...
def standard_b64encode(s) -> _ascii: ...
def urlsafe_b64encode(s) -> _ascii: ...
def b16decode(s, casefold=...) -> bytes:
    if ...: raise _Error  # base64.b16decode("x")
    if ...: raise ValueError  # base64.b16decode("\xe9")
def b32decode(s, casefold=..., map01=...) -> bytes:
    if ...: raise _Error  # base64.b32decode("x")
    if ...: raise ValueError  # base64.b32decode("\xe9")
def b64decode(s, altchars=..., validate=...) -> bytes:
    if ...: raise _Error  # base64.b64decode("x")
    if ...: raise ValueError  # base64.b64decode("\xe9")
def standard_b64decode(s) -> bytes:
    if ...: raise _Error  # base64.standard_b64decode("x")
    if ...: raise ValueError  # base64.standard_b64decode("\xe9")
def urlsafe_b64decode(s) -> bytes:
    if ...: raise _Error  # base64.urlsafe_b64decode("x")
    if ...: raise ValueError  # base64.urlsafe_b64decode("\xe9")
def decodebytes(s) -> bytes:
    if ...: raise _Error  # base64.decodebytes(b"x")
def a85decode(b, **options) -> bytes:
    if ...: raise ValueError  # base64.a85decode("\xe9")
def b85decode(b) -> bytes:
    if ...: raise ValueError  # base64.b85decode("\xe9")
