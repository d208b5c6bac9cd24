# Expressions are only built here.

@amends
class Combinable:
    def _combine(self, other, connector, reversed):
        return self

@amends
class Func:
    def __init__(self, *expressions, **options) -> None:
        if rarely: raise TypeError  # django.db.models.functions.Abs(1, 2)
