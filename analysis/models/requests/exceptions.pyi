# The constructor calls that of whichever JSON library is installed.

@amends
class JSONDecodeError:
    def __init__(self, *arguments, **options) -> None: ...
