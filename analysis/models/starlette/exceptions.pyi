# A status is taken to be one of HTTP's.

@amends
class HTTPException:
    status_code: int
    def __init__(self, status_code, detail=None, headers=None) -> None: ...
