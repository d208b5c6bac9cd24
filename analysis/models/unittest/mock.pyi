# A mock does whatever its test tells it to, so it is unknown.
# checked: CPython 3.11

Mock = MagicMock = AsyncMock = NonCallableMock = NonCallableMagicMock = PropertyMock = anything()
create_autospec = mock_open = call = sentinel = anything()

class _patch:
    def __call__(self, function):
        return function
    def __enter__(self):
        if rarely: anything()()
        return anything()
    def __exit__(self, *arguments) -> None: ...
    def start(self):
        if rarely: anything()()
        return anything()
    def stop(self) -> None: ...

class _Patcher:
    def __call__(self, *arguments, **options) -> _patch: ...
    object = dict = multiple = __call__
    def stopall(self) -> None: ...

patch = _Patcher()
