# Forms. Validation runs the form's own `clean` methods, and keeps their `ValidationError`.

from django.core.exceptions import ValidationError
from django.db.utils import _read
from django.forms.boundfield import BoundField
from django.forms.fields import Field

# A field is missing only if it is not valid, and callers test that first.
class _CleanedData(dict):
    def __getitem__(self, key):
        if rarely: dict.__getitem__(self, key)
        return anything()

@amends
class BaseForm:
    cleaned_data: _CleanedData
    initial: dict[str, object]
    fields: dict[str, Field]
    is_bound: bool
    def __init__(self, *arguments, **options) -> None:
        if rarely: raise TypeError  # django.forms.Form(missing=1)
    def full_clean(self) -> None:
        try:
            if ...:
                members_of(self, "clean_")()
            self.clean()
            self._post_clean()
        except ValidationError:
            pass
        _read()
    def is_valid(self) -> bool:
        self.full_clean()
    @property
    def errors(self) -> dict[str, list[str]]:
        if rarely: self.full_clean()
    def non_field_errors(self) -> list[str]: ...
    def has_error(self, field, code=None) -> bool: ...
    def has_changed(self) -> bool:
        if rarely: anything()()
    @property
    def changed_data(self) -> list[str]:
        if rarely: anything()()
    @property
    def media(self):
        if rarely: anything()()
    def add_error(self, field, error) -> None:
        if rarely: raise ValueError  # CustomerForm({}).add_error("missing", "wrong")
    def __getitem__(self, name) -> BoundField:
        if rarely: raise KeyError  # CustomerForm()["missing"]
    def __iter__(self) -> list[BoundField]: ...
