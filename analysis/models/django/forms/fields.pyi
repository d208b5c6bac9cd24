# A form's fields, used on their own.

from django.core.exceptions import ValidationError

@amends
class Field:
    def __init__(self, *arguments, **options) -> None: ...
    def clean(self, value):
        self.validate(self.to_python(value))
        self.run_validators(value)
        return anything()
    def run_validators(self, value) -> None:
        if ...: raise ValidationError  # django.forms.EmailField().clean("wrong")
