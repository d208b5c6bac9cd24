# Copies.

class Error(Exception): ...

def _rebuild(x) -> None:
    special(x, "__reduce_ex__", 4)
    special(x, "__setstate__", anything())
def copy(x):
    special(x, "__copy__")
    _rebuild(x)
    return x
def deepcopy(x, memo=None):
    special(x, "__deepcopy__", {})
    _rebuild(x)
    return x
