"""A task that no worker runs."""

from celery import Celery, Task


def same(value: object = None) -> object:
    return value


def task(broker: str = "memory://") -> Task:
    options = {"max_retries": 0}
    app = Celery(broker=broker, backend="cache+memory://", broker_transport_options=options)
    return app.task(name="task", lazy=False)(same)


def running_task() -> Task:
    running = task()
    running.push_request(id="running", called_directly=False, args=(), kwargs={})
    return running
