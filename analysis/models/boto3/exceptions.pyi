# The constructor only formats what it is given.

@amends
class ResourceNotExistsError:
    def __init__(self, *arguments) -> None: ...
