# A result holds the call of its task.

from celery.exceptions import TaskRevokedError, TimeoutError

@amends
class AsyncResult:
    __holds__ = True
    id: str
    def get(self, timeout=None, propagate=True, *arguments, **options):
        if timeout is not None:
            if ...: raise TimeoutError  # task().delay().get(timeout=0.01, interval=0.01)
        if rarely: raise TaskRevokedError  # r = task().delay(); r.backend.mark_as_revoked(r.id); r.get()
        if propagate:
            return held(self, 0)()
        return anything()
    wait = get
