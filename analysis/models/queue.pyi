# Queues between threads.

class Empty(Exception):
    __module__ = "_queue"

class Full(Exception): ...

class Queue:
    def get(self, block=..., timeout=...):
        if block is not ...:
            if ...: raise Empty  # queue.Queue().get(False)
        if timeout is not ...:
            if ...: raise Empty  # queue.Queue().get(timeout=0)
    def put(self, item, block=..., timeout=...) -> None:
        if block is not ...:
            if ...: raise Full  # q = queue.Queue(1); q.put(0); q.put(0, False)
        if timeout is not ...:
            if ...: raise Full  # q = queue.Queue(1); q.put(0); q.put(0, timeout=0)
    def get_nowait(self):
        if ...: raise Empty  # queue.Queue().get_nowait()
    def put_nowait(self, item) -> None:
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
