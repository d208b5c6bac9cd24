# Making a `ValidationError` and reading its messages.

@amends
class ValidationError:
    def __init__(self, message, code=None, params=None) -> None: ...
    @property
    def messages(self) -> list[str]: ...
    @property
    def message_dict(self) -> dict[str, list[str]]:
        if rarely: raise AttributeError  # django.core.exceptions.ValidationError("wrong").message_dict
    def __str__(self) -> str: ...
    __repr__ = __str__
