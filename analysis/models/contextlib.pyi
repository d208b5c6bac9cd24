# Context managers.

contextmanager = asynccontextmanager = intrinsic("contextmanager")

@contextmanager
def suppress(*exceptions):
    try:
        yield
    except exceptions:
        pass

@contextmanager
def closing(thing):
    try:
        yield thing
    finally:
        thing.close()

@contextmanager
def aclosing(thing):
    try:
        yield thing
    finally:
        await thing.aclose()

@contextmanager
def nullcontext(enter_result=None):
    yield enter_result

redirect_stdout = redirect_stderr = nullcontext

@contextmanager
def chdir(path):  # since 3.11
    if ...: raise OSError  # contextlib.chdir("missing").__enter__()
    yield

class AbstractContextManager:
    __stands_for__ = object
    def __enter__(self):
        return self

class AbstractAsyncContextManager:
    __stands_for__ = object
    async def __aenter__(self):
        return self

class ContextDecorator:
    def __call__(self, function):
        def inner(*arguments, **keywords):
            with self:
                return function(*arguments, **keywords)
        return inner

@contextmanager
def _calling(callback):
    try:
        yield
    finally:
        callback()

@contextmanager
def _awaiting(callback):
    try:
        yield
    finally:
        await callback()

# A stack holds the managers that it will leave. One that is filled out of sight runs unknown code.
class ExitStack:
    __holds__ = True
    def __new__(cls):
        return holding(cls, held((), 0))
    def __setitem__(self, key, manager) -> None: ...
    def __with__(self):
        if ...:
            yield self
        else:
            with held(self, 0):
                if ...:
                    yield self
                else:
                    with held(self, 0):
                        yield self
    def __enter__(self):
        return self
    def __exit__(self, *exception):
        return anything()()
    def close(self) -> None:
        anything()()
    def enter_context(self, cm):
        self[0] = cm
        with cm as entered:
            return entered
    def callback(self, callback, /, *arguments, **keywords):
        self[0] = _calling(lambda: callback(*arguments, **keywords))
        return callback
    def push(self, exit):
        self[0] = anything()
        return exit
    def pop_all(self):
        return holding(ExitStack, anything())

class AsyncExitStack(ExitStack):
    def __with__(self):
        if ...:
            yield self
        else:
            async with held(self, 0):
                yield self
    async def __aenter__(self):
        return self
    async def __aexit__(self, *exception):
        return anything()()
    async def aclose(self) -> None:
        anything()()
    async def enter_async_context(self, cm):
        self[0] = cm
        async with cm as entered:
            return entered
    def push_async_callback(self, callback, /, *arguments, **keywords):
        self[0] = _awaiting(lambda: callback(*arguments, **keywords))
        return callback
    push_async_exit = ExitStack.push
