# Sets of forms.

from django.core.exceptions import ValidationError
from django.forms.forms import BaseForm

@amends
class BaseFormSet:
    def __init__(self, *arguments, **options) -> None: ...
    @property
    def forms(self) -> list[BaseForm]:
        if rarely: anything()()
    def full_clean(self) -> None:
        try:
            self.clean()
        except ValidationError:
            pass
        if rarely: anything()()
    def is_valid(self) -> bool:
        self.full_clean()
