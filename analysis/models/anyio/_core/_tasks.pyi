# Task groups and deadlines. Cancellation is not tracked.

import contextlib

class _Scope:
    cancel_called: bool
    cancelled_caught: bool
    deadline: float
    def cancel(self, reason=None) -> None: ...

# A group holds the coroutines that it has started.
class _TaskGroup:
    __holds__ = True
    cancel_scope: _Scope
    def __setitem__(self, key, coroutine) -> None: ...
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
    def start_soon(self, func, *arguments, name=None):
        self[0] = func(*arguments)
        return anything()
    async def start(self, func, *arguments, **options):
        await func(*arguments)
        return anything()

def create_task_group():
    return holding(_TaskGroup, held((), 0))
@contextlib.contextmanager
def move_on_after(delay, shield=False):
    # The body may be cut short.
    if ...:
        yield _Scope()
@contextlib.contextmanager
def fail_after(delay, *arguments, **options):
    if delay is not None:
        if ...: raise TimeoutError  # anyio.run(sleep_too_long)
    yield _Scope()
