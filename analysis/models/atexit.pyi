# Functions that run at exit, and not before.

def register(function, /, *arguments, **keywords):
    return function
def unregister(*arguments) -> None: ...
