# The constructors only store what they are given.

@amends
class ClientConnectorError:
    def __init__(self, connection_key, os_error) -> None: ...

@amends
class ClientResponseError:
    status: int
    def __init__(self, request_info, history, **details) -> None: ...

@amends
class ClientSSLError:
    __has_variants__ = True
