# The decorator that makes a task.

from celery.app.task import Task

def _task(function, bind, base):
    if bind:
        return holding(base, lambda *arguments, **keywords: function(holding(base), *arguments, **keywords))
    return holding(base, function)
def shared_task(function=..., /, *, bind=False, base=Task, **options):
    if function is ...:
        return lambda function: _task(function, bind, base)
    return _task(function, bind, base)
