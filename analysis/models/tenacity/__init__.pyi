# checked: tenacity 9.2.1, tenacity 8.5.0
# What is retried comes out as `RetryError`, unless `reraise` or a callback says otherwise. Without `stop` it never does.

import contextlib
from tenacity.retry import retry_if_exception_type

def _give_up(callback) -> None:
    if callback is None:
        raise RetryError  # tenacity.retry(stop=tenacity.stop_after_attempt(1))(int)("a")
    callback(anything())

@contextlib.contextmanager
def _attempts(stop, retry, reraise, callback):
    if retry is not None and not isinstance(retry, retry_if_exception_type):
        # Any outcome may be retried, and any may leave.
        yield
        if stop is not None:
            if ...: _give_up(callback)
    elif reraise and stop is not None and callback is None:
        yield
    else:
        try:
            yield
        except Exception if retry is None else held(retry, 0):
            if stop is not None:
                _give_up(callback)

async def _awaited(attempts, coroutine):
    with attempts():
        return await coroutine
def _run(attempts, call):
    result = element_of(call() for _ in ())
    if result is not None and isinstance(result, _generator):
        return _awaited(attempts, result)
    with attempts():
        return call()
def _wrap(attempts, function):
    return lambda *arguments, **keywords: _run(attempts, lambda: function(*arguments, **keywords))

def retry(function=..., /, *, stop=None, retry=None, reraise=False, retry_error_callback=None, **options):
    attempts = lambda: _attempts(stop, retry, reraise, retry_error_callback)
    if function is ...:
        return lambda function: _wrap(attempts, function)
    return _wrap(attempts, function)

@amends
class BaseRetrying:
    __holds__ = True
    def __new__(cls, *arguments, stop=None, retry=None, reraise=False, retry_error_callback=None, **options):
        return holding(cls, lambda: _attempts(stop, retry, reraise, retry_error_callback))
    def __iter__(self):
        return [held(self, 0)()]
    def wraps(self, f):
        return _wrap(held(self, 0), f)

@amends
class Retrying:
    def __call__(self, fn, /, *arguments, **keywords):
        return self.wraps(fn)(*arguments, **keywords)
