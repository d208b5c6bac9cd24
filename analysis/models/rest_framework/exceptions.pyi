# Making an error.

@amends
class APIException:
    def __init__(self, detail=None, code=None) -> None: ...

@amends
class ValidationError:
    def __init__(self, detail=None, code=None) -> None: ...
