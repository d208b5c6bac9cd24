# Retrying in a coroutine.

from tenacity import BaseRetrying, _awaited

@amends
class AsyncRetrying:
    __aiter__ = BaseRetrying.__iter__
    wraps = BaseRetrying.wraps
    def __call__(self, fn, /, *arguments, **keywords):
        return _awaited(held(self, 0), fn(*arguments, **keywords))
