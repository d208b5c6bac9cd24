# A service's error code selects a subclass of `ClientError`.

@amends
class BotoCoreError:
    def __init__(self, **options) -> None: ...

@amends
class ClientError:
    __has_variants__ = True
    response: dict
    def __init__(self, error_response, operation_name) -> None: ...
