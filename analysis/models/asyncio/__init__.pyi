# Coroutines. What a task raises leaves where it is awaited. Cancellation, like a signal, is not tracked.

import contextlib
import sys
from asyncio.exceptions import CancelledError, IncompleteReadError, InvalidStateError, LimitOverrunError, TimeoutError

class QueueEmpty(Exception):
    __module__ = "asyncio.queues"

class QueueFull(Exception):
    __module__ = "asyncio.queues"

class QueueShutDown(Exception):  # since 3.13
    __module__ = "asyncio.queues"

class _Task:
    __holds__ = True
    def __await__(self):
        return held(self, 0)
    def result(self):
        if rarely: raise InvalidStateError  # asyncio.new_event_loop().create_future().result()
        return await self
    def cancel(self, *arguments, **keywords) -> bool: ...
    def cancelled(self, *arguments, **keywords) -> bool: ...
    def done(self, *arguments, **keywords) -> bool: ...
    def add_done_callback(self, *arguments, **keywords) -> None: ...
    def set_name(self, *arguments, **keywords) -> None: ...
    def get_name(self, *arguments, **keywords) -> str: ...

# What a task of a group raises leaves the group, and so is never seen in the task.
class _GroupedTask(_Task):
    def __await__(self):
        return _giving(held(self, 0))

async def _giving(coro):
    return element_of(await coro for _ in ())
async def _unknown():
    return anything()()

class _Loop:
    def run_in_executor(self, executor, func, *arguments):
        return holding(_Task, to_thread(func, *arguments))
    def run_until_complete(self, future):
        return run(future)
    def create_task(self, coro, **options):
        return create_task(coro)
    def create_future(self):
        return holding(_Task, _unknown())
    def time(self) -> float: ...
    def is_running(self) -> bool: ...
    is_closed = is_running

def run(main, **options):
    if rarely: raise RuntimeError  # await asyncio.sleep(0); asyncio.run(asyncio.sleep(0))
    return await main
def create_task(coro, **options):
    get_running_loop()
    return holding(_Task, coro)
ensure_future = shield = create_task
async def sleep(delay, result=None):
    return result
async def gather(*awaitables, return_exceptions=False):
    if return_exceptions:
        return [anything()]
    return [await each for each in awaitables]
async def wait_for(fut, timeout):
    if timeout is not None:
        if ...: raise TimeoutError  # asyncio.run(asyncio.wait_for(asyncio.sleep(1), 0))
    return await fut
async def wait(fs, **options):
    if rarely: raise ValueError  # asyncio.run(asyncio.wait([]))
    return set(fs), set(fs)
def as_completed(fs, *, timeout=None):
    return [wait_for(each, timeout) for each in fs]
async def to_thread(func, /, *arguments, **keywords):
    return func(*arguments, **keywords)
@contextlib.asynccontextmanager
def timeout(delay):  # since 3.11
    if ...: raise TimeoutError  # asyncio.run(sleep_within(asyncio.timeout))
    yield anything()
timeout_at = timeout  # since 3.11
def iscoroutine(obj) -> bool: ...
def iscoroutinefunction(func) -> bool: ...
def isfuture(obj) -> bool: ...
def new_event_loop() -> _Loop: ...
def get_event_loop() -> _Loop:
    if ...: raise RuntimeError  # asyncio.set_event_loop(None); asyncio.get_event_loop()
def get_running_loop() -> _Loop:
    if rarely: raise RuntimeError  # asyncio.get_running_loop()
def current_task(loop=...):
    get_running_loop()

class _Reader:
    async def read(self, n=-1) -> bytes:
        if ...: raise OSError  # r = asyncio.StreamReader(); r.set_exception(ConnectionResetError()); await r.read()
    async def readline(self) -> bytes:
        await self.read()
        if ...: raise ValueError  # r = asyncio.StreamReader(1); r.feed_data(b"long"); await r.readline()
    async def readexactly(self, n) -> bytes:
        await self.read()
        if ...: raise IncompleteReadError  # r = asyncio.StreamReader(); r.feed_eof(); await r.readexactly(1)
    async def readuntil(self, separator=...) -> bytes:
        await self.readexactly(1)
        if ...: raise LimitOverrunError  # r = asyncio.StreamReader(1); r.feed_data(b"long"); await r.readuntil()
    async def __aiter__(self):
        yield await self.readline()
    def at_eof(self) -> bool: ...

class _Writer:
    def write(self, data) -> None: ...
    def close(self) -> None: ...
    def is_closing(self) -> bool: ...
    def get_extra_info(self, name, default=None): ...
    async def drain(self) -> None:
        await _Reader().read()
    wait_closed = drain

async def open_connection(host=None, port=None, **options) -> tuple[_Reader, _Writer]:
    if ...: raise OSError  # await asyncio.open_connection("127.0.0.1", 0)

class _Process:
    pid: int
    returncode: int
    stdin: _Writer
    stdout: _Reader
    stderr: _Reader
    async def wait(self) -> int: ...
    async def communicate(self, input=None) -> tuple[bytes, bytes]: ...
    def kill(self, *signal) -> None:
        if sys.version_info < (3, 14):
            if ...: raise ProcessLookupError  # p = await asyncio.create_subprocess_exec("true"); await p.wait(); p.kill()
    terminate = send_signal = kill

async def create_subprocess_exec(program, *arguments, **options) -> _Process:
    if ...: raise OSError  # await asyncio.create_subprocess_exec("./missing")
create_subprocess_shell = create_subprocess_exec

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
    def _check_open(self) -> None:
        if sys.version_info >= (3, 13):
            if rarely: raise QueueShutDown  # q = asyncio.Queue(); q.shutdown(); q.get_nowait()
    async def get(self):
        self._check_open()
        return anything()
    async def put(self, item) -> None:
        self._check_open()
    async def join(self) -> None: ...
    def get_nowait(self):
        self._check_open()
        if ...: raise QueueEmpty  # asyncio.Queue().get_nowait()
    def put_nowait(self, item) -> None:
        self._check_open()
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
        return holding(_GroupedTask, coro)
