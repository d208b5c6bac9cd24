# Regular expressions. Outside `compile`, a pattern written as a constant is taken to be valid.

import sys

if sys.version_info >= (3, 13):
    class PatternError(Exception):
        msg: str
        pos: int
    error = PatternError
else:
    class error(Exception):
        msg: str
        pos: int

RegexFlag = int
A: int
ASCII: int
I: int
IGNORECASE: int
L: int
LOCALE: int
M: int
MULTILINE: int
S: int
DOTALL: int
U: int
UNICODE: int
X: int
VERBOSE: int

class Match:
    def group(self, *arguments) -> str: ...
    def __getitem__(self, key) -> str: ...
    def expand(self, template) -> str: ...
    def groups(self, default=...) -> tuple[str, ...]: ...
    def groupdict(self, default=...) -> dict[str, str]: ...
    def start(self, group=...) -> int: ...
    def end(self, group=...) -> int: ...
    def span(self, group=...) -> tuple[int, int]: ...
    string: str
    lastgroup: str
    pos: int
    endpos: int
    lastindex: int
    re: Pattern

class Pattern:
    def match(self, string, pos=..., endpos=...) -> Match | None: ...
    def fullmatch(self, string, pos=..., endpos=...) -> Match | None: ...
    def search(self, string, pos=..., endpos=...) -> Match | None: ...
    def split(self, string, maxsplit=...) -> list[str]: ...
    def findall(self, string, pos=..., endpos=...) -> list[str]: ...
    def finditer(self, string, pos=..., endpos=...) -> _iterator[Match]: ...
    def sub(self, repl, string, count=0) -> str:
        _replace(repl)
    def subn(self, repl, string, count=0) -> tuple[str, int]:
        _replace(repl)
    pattern: str
    flags: int
    groups: int
    groupindex: dict[str, int]

def _replace(replacement) -> None:
    if not isinstance(replacement, (str, bytes)):
        if ...:
            replacement(Match())
    elif not is_constant(replacement):
        if rarely: raise error  # re.sub("a", "\\9", "a")
def _check(pattern) -> None:
    if not (is_constant(pattern) or isinstance(pattern, Pattern)):
        if nearby: raise error  # re.match("(", "")
def compile(pattern, flags=0) -> Pattern:
    if rarely: raise error  # re.compile("(")
    _check(pattern)
def match(pattern, string, *arguments, **options) -> Match | None:
    _check(pattern)
def fullmatch(pattern, string, *arguments, **options) -> Match | None:
    _check(pattern)
def search(pattern, string, *arguments, **options) -> Match | None:
    _check(pattern)
def split(pattern, string, *arguments, **options) -> list[str]:
    _check(pattern)
def findall(pattern, string, *arguments, **options) -> list[str]:
    _check(pattern)
def finditer(pattern, string, *arguments, **options) -> _iterator[Match]:
    _check(pattern)
def sub(pattern, repl, string, count=0, flags=0) -> str:
    _check(pattern)
    _replace(repl)
def subn(pattern, repl, string, count=0, flags=0) -> tuple[str, int]:
    _check(pattern)
    _replace(repl)
def escape(pattern) -> str: ...
def purge() -> None: ...
