# Shell words.

def split(s, comments=..., posix=...) -> list[str]:
    if ...: raise ValueError  # shlex.split("'")
def quote(s) -> str: ...
def join(split_command) -> str:
    for _ in split_command: pass
