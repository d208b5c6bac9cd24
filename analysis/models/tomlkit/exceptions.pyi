# The kinds of fault.

@amends
class ParseError:
    __has_variants__ = True

@amends
class UnexpectedCharError:
    def __init__(self, line, col, char) -> None: ...
