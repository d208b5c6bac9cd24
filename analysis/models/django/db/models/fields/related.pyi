# Relations. Each holds a function from the model that declares it to the one that it leads to.

from django.core.exceptions import ObjectDoesNotExist
from django.db.models.base import Model
from django.db.models.manager import _Related
from django.db.utils import _read

@amends
class RelatedField:
    __holds__ = True
    def __new__(cls, to=None, *arguments, **options):
        if to == "self":
            return holding(cls, lambda owner: owner)
        return holding(cls, lambda owner: class_named(to, Model))
    def _target(self, owner):
        return class_named(element_of(held(self, 0)(owner) for _ in ()), Model)

@amends
class ForeignKey:
    def __init__(self, to, on_delete, *arguments, **options) -> None: ...
    def __get__(self, instance, owner):
        if isinstance(instance, Model):
            if instance is not None:
                _read()
                # Only while it is unset, or after its row has gone.
                missing = nested_class(self._target(owner), "DoesNotExist", ObjectDoesNotExist)
                if rarely: raise nested_class(owner, "RelatedObjectDoesNotExist", missing, AttributeError)  # Order().customer
            return holding(self._target(owner))
        return self

@amends
class ManyToManyField:
    def __init__(self, to, *arguments, **options) -> None: ...
    def __get__(self, instance, owner):
        if instance is not None:
            if rarely: raise ValueError  # Order().watchers
        return holding(_Related, holding(self._target(owner)))
