# Coroutines. What a task raises leaves where it is awaited. Cancellation, like a signal, is not tracked.

import contextlib
from asyncio.exceptions import CancelledError, IncompleteReadError, InvalidStateError, LimitOverrunError, TimeoutError

class QueueEmpty(Exception):
    __module__ = "asyncio.queues"

class QueueFull(Exception):
    __module__ = "asyncio.queues"

class _Task:
    __holds__ = True
    def __await__(self):
        return held(self, 0)
    def result(self):
        if ...: raise InvalidStateError  # asyncio.new_event_loop().create_future().result()
        return await self
    def cancel(self, *arguments, **keywords) -> bool: ...
    def cancelled(self, *arguments, **keywords) -> bool: ...
    def done(self, *arguments, **keywords) -> bool: ...
    def add_done_callback(self, *arguments, **keywords) -> None: ...
    def set_name(self, *arguments, **keywords) -> None: ...
    def get_name(self, *arguments, **keywords) -> str: ...

def run(main, **options):
    return await main
def create_task(coro, **options):
    return holding(_Task, coro)
ensure_future = shield = create_task
async def sleep(delay, result=None):
    return result
async def gather(*awaitables, return_exceptions=...):
    if return_exceptions is ...:
        return [await each for each in awaitables]
    # It may still be false, and then anything leaves.
    return anything()()
async def wait_for(fut, timeout):
    if ...: raise TimeoutError  # asyncio.run(asyncio.wait_for(asyncio.sleep(1), 0))
    return await fut
async def wait(fs, **options):
    if rarely: raise ValueError  # asyncio.run(asyncio.wait([]))
    return set(fs), set(fs)
def as_completed(fs, **options):
    return list(fs)
async def to_thread(func, /, *arguments, **keywords):
    return func(*arguments, **keywords)
@contextlib.asynccontextmanager
def timeout(delay):
    if ...: raise TimeoutError  # asyncio.run(sleep_within(asyncio.timeout))
    yield anything()
timeout_at = timeout
def iscoroutine(obj) -> bool: ...
def iscoroutinefunction(func) -> bool: ...
def isfuture(obj) -> bool: ...
def get_event_loop():
    if ...: raise RuntimeError  # asyncio.set_event_loop(None); asyncio.get_event_loop()
def get_running_loop():
    if ...: raise RuntimeError  # asyncio.set_event_loop(None); asyncio.get_running_loop()
def current_task(loop=...):
    if ...: raise RuntimeError  # asyncio.set_event_loop(None); asyncio.current_task()

class Lock:
    async def __aenter__(self) -> None: ...
    async def __aexit__(self, *exception) -> None: ...
    async def acquire(self) -> bool: ...
    def release(self) -> None:
        if ...: raise RuntimeError  # asyncio.Lock().release()
    def locked(self) -> bool: ...

class Semaphore(Lock):
    def release(self) -> None: ...

class Event:
    async def wait(self) -> bool: ...
    def set(self) -> None: ...
    def clear(self) -> None: ...
    def is_set(self) -> bool: ...

class Queue:
    async def get(self):
        return anything()
    async def put(self, item) -> None: ...
    async def join(self) -> None: ...
    def get_nowait(self):
        if ...: raise QueueEmpty  # asyncio.Queue().get_nowait()
    def put_nowait(self, item) -> None:
        if ...: raise QueueFull  # q = asyncio.Queue(1); q.put_nowait(0); q.put_nowait(0)
    def task_done(self) -> None:
        if ...: raise ValueError  # asyncio.Queue().task_done()
    def empty(self) -> bool: ...
    def full(self) -> bool: ...
    def qsize(self) -> int: ...

class TaskGroup:  # since 3.11
    __holds__ = True
    def __new__(cls):
        return holding(cls, held((), 0))
    def __setitem__(self, key, coro) -> None: ...
    def __with__(self):
        try:
            try:
                yield self
            finally:
                if ...:
                    await held(self, 0)
        except Exception as error:
            raise grouped(error)
    async def __aenter__(self):
        return self
    async def __aexit__(self, *exception) -> None:
        anything()()
    def create_task(self, coro, **options):
        self[0] = coro
        return holding(_Task, coro)
