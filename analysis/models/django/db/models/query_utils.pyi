# Conditions are only built here.

@amends
class Q:
    def __init__(self, *arguments, **lookups) -> None: ...
    def __and__(self, other):
        if rarely: raise TypeError  # django.db.models.Q() & 1
        return self
    __or__ = __xor__ = __and__
    def __invert__(self):
        return self
