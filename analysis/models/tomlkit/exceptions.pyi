# The kinds of fault.

@amends
class ParseError:
    __has_variants__ = True
