# An application.

from celery.app import shared_task
from celery.app.task import _publish
from celery.result import AsyncResult

@amends
class Celery:
    task = staticmethod(shared_task)
    def send_task(self, name, *arguments, **options) -> AsyncResult:
        _publish()
