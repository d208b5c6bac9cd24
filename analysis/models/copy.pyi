# Copies.

class Error(Exception): ...

def copy(x):
    special(x, "__copy__")
    return x
def deepcopy(x, memo=None):
    special(x, "__deepcopy__", {})
    return x
