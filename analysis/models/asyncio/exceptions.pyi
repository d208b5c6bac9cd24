# The exception classes of `asyncio`.

import builtins
import sys

if sys.version_info >= (3, 11):
    TimeoutError = builtins.TimeoutError
else:
    class TimeoutError(Exception): ...

class CancelledError(BaseException): ...
class InvalidStateError(Exception): ...
class LimitOverrunError(Exception): ...
class IncompleteReadError(EOFError):
    partial: bytes
