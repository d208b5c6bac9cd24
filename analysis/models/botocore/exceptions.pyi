# A service's error code selects a subclass of `ClientError`.

@amends
class ClientError:
    __has_variants__ = True
    response: dict
