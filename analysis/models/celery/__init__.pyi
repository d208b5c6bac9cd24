# checked: celery 5.6.3
# Celery. What a task raises leaves where its result is asked for.

from celery.app import shared_task
from celery.app.base import Celery
from celery.app.task import Task
