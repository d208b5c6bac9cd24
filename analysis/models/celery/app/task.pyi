# A task holds its function.

from celery.exceptions import MaxRetriesExceededError, Retry
from celery.result import AsyncResult
from kombu.exceptions import EncodeError, OperationalError

def _publish() -> None:
    if ...: raise OperationalError  # task(refusing_url().replace("http", "amqp")).apply_async(retry=False)
    if ...: raise EncodeError  # task().delay(object())
    if rarely: raise TypeError  # task().delay(1, 2)

@amends
class Task:
    __holds__ = True
    request: Context
    def __call__(self, *arguments, **keywords):
        return self.run(*arguments, **keywords)
    def run(self, *arguments, **keywords):
        return held(self, 0)(*arguments, **keywords)
    def delay(self, *arguments, **keywords):
        _publish()
        return holding(AsyncResult, lambda: self.run(*arguments, **keywords))
    def apply_async(self, args=(), kwargs=None, *arguments, **options):
        _publish()
        return self.apply(args)
    def apply(self, args=(), kwargs=None, *arguments, **options):
        return holding(AsyncResult, lambda: self.run(*args))
    def retry(self, args=None, kwargs=None, exc=None, throw=True, *arguments, **options):
        if rarely: _publish()
        # These leave once the retries are used up.
        if exc is None:
            if ...: raise MaxRetriesExceededError  # running_task().retry(max_retries=0)
        elif ...:
            raise exc
        if throw:
            if ...: raise Retry  # running_task().retry()
        return holding(Retry)
