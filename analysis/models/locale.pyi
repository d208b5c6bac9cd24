# Locales.

class Error(Exception): ...

def getpreferredencoding(do_setlocale=...) -> str: ...
def getencoding() -> str: ...  # since 3.11
def normalize(localename) -> str: ...
def setlocale(category, locale=...) -> str:
    if nearby: raise Error  # locale.setlocale(locale.LC_ALL, "missing")
def localeconv() -> dict[str, object]: ...
def atof(string, func=...) -> float:
    if ...: raise ValueError  # locale.atof("x")
def atoi(string) -> int:
    if ...: raise ValueError  # locale.atoi("x")
