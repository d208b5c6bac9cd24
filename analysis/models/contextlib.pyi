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
def chdir(path):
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

# What a stack runs on its way out is not followed: it is unknown code, and may swallow the exception.
class ExitStack:
    def __enter__(self):
        return self
    def __exit__(self, *exception):
        return anything()()
    def close(self) -> None:
        anything()()
    def enter_context(self, cm):
        with cm as entered:
            return entered
    def callback(self, callback, /, *arguments, **keywords):
        if ...:
            callback(*arguments, **keywords)
        return callback
    def push(self, exit):
        return exit
    def pop_all(self):
        return self
