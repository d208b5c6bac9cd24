# What `client.exceptions` holds. The classes of other codes are unknown.

from botocore.exceptions import ClientError

class _NoSuchKey(ClientError):
    __qualname__ = "NoSuchKey"

class _Exceptions:
    ClientError = ClientError
    NoSuchKey = _NoSuchKey
    def __getattr__(self, name):
        return anything()
