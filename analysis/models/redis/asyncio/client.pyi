# The same client, with coroutines.

from redis.client import _execute, _read_url, _set_up, _talk

@amends
class Redis:
    def __init__(self, *arguments, **options) -> None:
        _set_up()
    @classmethod
    def from_url(cls, url, *arguments, **options):
        _read_url()
        return cls()
    async def execute_command(self, *arguments, **options):
        return _talk()
    async def aclose(self, close_connection_pool=None) -> None: ...

@amends
class Pipeline:
    def execute_command(self, *arguments, **options):
        if rarely:
            _talk()
        return self
    async def watch(self, *names) -> bool:
        _talk()
    async def execute(self, raise_on_error=True) -> list:
        _execute()
    async def reset(self) -> None: ...
