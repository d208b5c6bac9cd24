# Short representations.

recursive_repr = transparent

def repr(x) -> str:
    special(x, "__repr__")
