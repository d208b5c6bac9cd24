# Validators.

from django.core.exceptions import ValidationError

@amends
class RegexValidator:
    def __call__(self, value) -> None:
        if ...: raise ValidationError  # django.core.validators.validate_slug(" ")

@amends
class URLValidator:
    def __call__(self, value) -> None:
        if ...: raise ValidationError  # django.core.validators.URLValidator()("wrong")

@amends
class EmailValidator:
    def __call__(self, value) -> None:
        if ...: raise ValidationError  # django.core.validators.validate_email("wrong")
