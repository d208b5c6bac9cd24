# Child processes.

from _io import BufferedRandom

DEVNULL: int
PIPE: int
STDOUT: int

class SubprocessError(Exception): ...

class CalledProcessError(SubprocessError):
    returncode: int
    output: str | bytes
    stdout: str | bytes
    stderr: str | bytes

class TimeoutExpired(SubprocessError):
    timeout: float
    output: str | bytes
    stdout: str | bytes
    stderr: str | bytes

class CompletedProcess:
    def check_returncode(self) -> None:
        if ...: raise CalledProcessError  # subprocess.run(["false"]).check_returncode()
    returncode: int
    stdout: str | bytes
    stderr: str | bytes

class Popen:
    def __init__(self, args, *arguments, **options) -> None:
        if ...: raise FileNotFoundError  # subprocess.Popen(["./missing"])
        if ...: raise OSError  # subprocess.Popen(["./file"])
    def __enter__(self):
        return self
    def wait(self, timeout=None) -> int:
        if timeout is not None:
            if ...: raise TimeoutExpired  # subprocess.Popen(["sleep", "1"]).wait(0)
    def communicate(self, input=None, timeout=None) -> tuple[str | bytes, str | bytes]:
        if timeout is not None:
            if ...: raise TimeoutExpired  # subprocess.Popen(["sleep", "1"]).communicate(timeout=0)
    def poll(self) -> int: ...
    def __exit__(self, exc_type, value, traceback) -> None: ...
    def kill(self) -> None: ...
    def terminate(self) -> None: ...
    def send_signal(self, sig) -> None: ...
    pid: int
    returncode: int
    stdin: BufferedRandom
    stdout: BufferedRandom
    stderr: BufferedRandom

def _decode(text, encoding, universal_newlines) -> None:
    if text or encoding or universal_newlines:
        if rarely: raise UnicodeDecodeError  # subprocess.check_output(["cat", "binary"], encoding="utf-8")

def run(*arguments, check=False, timeout=None, text=None, encoding=None, universal_newlines=None, **options) -> CompletedProcess:
    _decode(text, encoding, universal_newlines)
    Popen(arguments)
    if check:
        if ...: raise CalledProcessError  # subprocess.run(["false"], check=True)
    if timeout is not None:
        if ...: raise TimeoutExpired  # subprocess.run(["sleep", "1"], timeout=0)
def call(*arguments, timeout=None, **options) -> int:
    Popen(arguments)
    if timeout is not None:
        if ...: raise TimeoutExpired  # subprocess.call(["sleep", "1"], timeout=0)
def check_output(*arguments, timeout=None, text=None, encoding=None, universal_newlines=None, **options) -> bytes | str:
    _decode(text, encoding, universal_newlines)
    Popen(arguments)
    if ...: raise CalledProcessError  # subprocess.check_output(["false"])
    if timeout is not None:
        if ...: raise TimeoutExpired  # subprocess.check_output(["sleep", "1"], timeout=0)
check_call = check_output
def list2cmdline(seq) -> str: ...
