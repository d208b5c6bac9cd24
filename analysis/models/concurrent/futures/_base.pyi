# Futures and executors.

import builtins
import sys

class Error(Exception): ...

if sys.version_info >= (3, 11):
    TimeoutError = builtins.TimeoutError
else:
    class TimeoutError(Error): ...

class CancelledError(Error): ...
class InvalidStateError(Error): ...

class _Task:
    __holds__ = True
    def result(self, timeout=None):
        Future.exception(self, timeout)
        return element_of(self)()

class Future:
    def exception(self, timeout=None) -> BaseException:
        if rarely: raise CancelledError  # f = concurrent.futures.Future(); f.cancel(); f.exception()
        if timeout is not None:
            if ...: raise TimeoutError  # concurrent.futures.Future().exception(0)
    def result(self, timeout=None):
        self.exception(timeout)
        return anything()()
    def cancel(self) -> bool: ...
    def cancelled(self) -> bool: ...
    def done(self) -> bool: ...
    def running(self) -> bool: ...
    def add_done_callback(self, fn) -> None: ...
    def set_result(self, result) -> None:
        if ...: raise InvalidStateError  # f = concurrent.futures.Future(); f.cancel(); f.set_result(None)
    def set_exception(self, exception) -> None:
        if ...: raise InvalidStateError  # f = concurrent.futures.Future(); f.cancel(); f.set_exception(None)

class _Submitted(_Task, Future): ...

class Executor:
    def __enter__(self):
        return self
    def __exit__(self, exc_type, exc_val, exc_tb) -> None: ...
    def shutdown(self, wait=..., **options) -> None: ...
    def _fail(self) -> None: ...
    def submit(self, fn, /, *arguments, **keywords):
        if rarely: raise RuntimeError  # pool = concurrent.futures.ThreadPoolExecutor(); pool.shutdown(); pool.submit(int)
        return holding(_Submitted, lambda: self._fail() or fn(*arguments, **keywords))
    def map(self, fn, iterable, *more, timeout=None, **options):
        for _ in element_of(more): pass
        return self._results(map(fn, list(iterable)), timeout)
    def _results(self, results, timeout):
        self._fail()
        Future().exception(timeout)
        yield from results

def as_completed(fs, timeout=...):
    if timeout is not ...:
        if ...: raise TimeoutError  # list(concurrent.futures.as_completed([concurrent.futures.Future()], 0))
    for future in fs:
        yield future
def wait(fs, *arguments, **options):
    return set(fs), set(fs)
