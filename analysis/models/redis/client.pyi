# The client. A pipeline talks to the server when it is executed.

from redis import exceptions

def _talk():
    if ...: raise exceptions.ConnectionError  # client(refusing_port()).get("a")
    if ...: raise exceptions.TimeoutError  # client(silent_port()).get("a")
    if ...: raise exceptions.ResponseError  # answering(b"-WRONGTYPE x").get("a")
    if locally: raise exceptions.DataError  # answering(b"+OK").set("a", None)
    if rarely: raise exceptions.AuthenticationError  # answering(b"-NOAUTH x").get("a")
    if rarely: raise exceptions.BusyLoadingError  # answering(b"-LOADING x").get("a")
    if rarely: raise exceptions.NoPermissionError  # answering(b"-NOPERM x").get("a")
    if rarely: raise exceptions.NoScriptError  # answering(b"-NOSCRIPT x").evalsha("a", 0)
    if rarely: raise exceptions.OutOfMemoryError  # answering(b"-OOM x").get("a")
    if rarely: raise exceptions.ReadOnlyError  # answering(b"-READONLY x").get("a")
    if rarely: raise exceptions.InvalidResponse  # answering(b"?").get("a")
    if rarely: raise UnicodeDecodeError  # answering(b"$1\r\n\xff", decode_responses=True).get("a")
    return anything()

def _execute() -> list:
    _talk()
    if ...: raise exceptions.WatchError  # p = answering(b"*-1").pipeline(); p.watch("a"); p.multi(); p.get("a"); p.execute()
    if rarely: raise exceptions.ExecAbortError  # p = answering(b"-EXECABORT x").pipeline(); p.watch("a"); p.multi(); p.execute()

def _set_up() -> None:
    if rarely: raise exceptions.DataError  # redis.Redis(password="a", credential_provider=redis.UsernamePasswordCredentialProvider()).connection_pool.make_connection()
    if rarely: raise exceptions.ConnectionError  # client(refusing_port(), single_connection_client=True)

def _read_url() -> None:
    if ...: raise ValueError  # redis.from_url("x")

@amends
class Redis:
    def __init__(self, *arguments, **options) -> None:
        _set_up()
    @classmethod
    def from_url(cls, url, **options):
        _read_url()
        return cls()
    def execute_command(self, *arguments, **options):
        return _talk()
    def close(self) -> None: ...

@amends
class Pipeline:
    # Between `watch` and `multi`, a command runs at once.
    def execute_command(self, *arguments, **options):
        if rarely:
            return _talk()
        return self
    def watch(self, *names) -> bool:
        _talk()
    def execute(self, raise_on_error=True) -> list:
        _execute()
    def reset(self) -> None: ...
