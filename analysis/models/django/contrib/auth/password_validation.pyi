# The validators of the settings are not followed.

from django.core.exceptions import ValidationError

def validate_password(password, user=None, password_validators=None) -> None:
    if ...: raise ValidationError  # p = django.contrib.auth.password_validation; p.validate_password("", None, [p.MinimumLengthValidator()])
