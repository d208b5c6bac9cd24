# Fields.

from rest_framework.exceptions import ValidationError

@amends
class Field:
    def __new__(cls, *arguments, **options):
        return holding(cls)
    def __init__(self, *arguments, **options) -> None:
        if rarely: raise AssertionError  # rest_framework.fields.Field(read_only=True, required=True)
    def fail(self, key, **keywords):
        raise ValidationError  # rest_framework.fields.Field().fail("required")
    def run_validation(self, data=...):
        if ...:
            self.fail("")
        return anything()
