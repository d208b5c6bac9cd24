# The constructors only store what they are given.

@amends
class TemplateNotFound:
    name: str
    def __init__(self, name, message=None) -> None: ...

@amends
class TemplatesNotFound:
    def __init__(self, names=(), message=None) -> None: ...
