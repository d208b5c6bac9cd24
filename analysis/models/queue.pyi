# Queues between threads.

import sys

class Empty(Exception):
    __module__ = "_queue"

class Full(Exception): ...

class ShutDown(Exception): ...  # since 3.13

def _unless_shut_down() -> None:
    if sys.version_info >= (3, 13):
        if rarely: raise ShutDown  # q = queue.Queue(); q.shutdown(); q.get()

class Queue:
    def shutdown(self, immediate=False) -> None: ...  # since 3.13
    def get(self, block=..., timeout=...):
        _unless_shut_down()
        if block is not ...:
            if ...: raise Empty  # queue.Queue().get(False)
        if timeout is not ...:
            if ...: raise Empty  # queue.Queue().get(timeout=0)
    def put(self, item, block=..., timeout=...) -> None:
        _unless_shut_down()
        if block is not ...:
            if ...: raise Full  # q = queue.Queue(1); q.put(0); q.put(0, False)
        if timeout is not ...:
            if ...: raise Full  # q = queue.Queue(1); q.put(0); q.put(0, timeout=0)
    def get_nowait(self):
        _unless_shut_down()
        if ...: raise Empty  # queue.Queue().get_nowait()
    def put_nowait(self, item) -> None:
        _unless_shut_down()
        if ...: raise Full  # q = queue.Queue(1); q.put(0); q.put_nowait(0)
    def task_done(self) -> None:
        if ...: raise ValueError  # queue.Queue().task_done()
    def join(self) -> None: ...
    def empty(self) -> bool: ...
    def full(self) -> bool: ...
    def qsize(self) -> int: ...

class LifoQueue(Queue): ...
class PriorityQueue(Queue): ...

class SimpleQueue(Queue):
    def put(self, item, block=..., timeout=...) -> None: ...
    def put_nowait(self, item) -> None: ...
