# Forms for a model.

from django.db.utils import _write

@amends
class BaseModelForm:
    def __init__(self, *arguments, **options) -> None:
        if rarely: raise ValueError  # type("Form", (django.forms.ModelForm,), {})()
    @property
    def instance(self):  # made at run time
        return holding(element_of(self.Meta.model for _ in ()))
    def _post_clean(self) -> None:
        special(self.instance, "clean")
    def save(self, commit=True):
        if ...: raise ValueError  # CustomerForm({}).save()
        if commit:
            _write()
            special(self.instance, "save")
        return self.instance
    def save_m2m(self) -> None:  # made at run time
        _write()

@amends
class BaseModelFormSet:
    def save(self, commit=True) -> list:
        if rarely: anything()()
        if commit:
            _write()
