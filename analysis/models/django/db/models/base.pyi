# Models: their own exception classes, and the far ends of the relations that other models declare.

from django.core.exceptions import MultipleObjectsReturned, ObjectDoesNotExist, ValidationError
from django.db.models.deletion import _delete
from django.db.models.manager import Manager, _Related
from django.db.models.options import Options
from django.db.models.query import _look_up
from django.db.utils import _read, _store

class _DoesNotExist:
    def __get__(self, instance, owner):
        return nested_class(owner, "DoesNotExist", ObjectDoesNotExist)

class _MultipleObjectsReturned:
    def __get__(self, instance, owner):
        return nested_class(owner, "MultipleObjectsReturned", MultipleObjectsReturned)

class _DefaultManager:
    def __get__(self, instance, owner):
        return owner.objects

class _ReverseOne:
    __holds__ = True
    @property
    def RelatedObjectDoesNotExist(self):
        return held(self, 0)

@amends
class ModelBase:
    def __new__(cls, name, bases, attrs, **keywords):
        if rarely: anything()()
        return anything()
    def __getattr__(cls, name):
        other = referring(cls, name, "related_name", "", "OneToOneField")
        if name == "pk" or other is None:
            if rarely: raise AttributeError  # Customer.missing
            return anything()
        missing = nested_class(other, "DoesNotExist", ObjectDoesNotExist)
        return holding(_ReverseOne, nested_class(cls, (name, "RelatedObjectDoesNotExist"), missing, AttributeError))

@amends
class Model:
    DoesNotExist = _DoesNotExist()  # made at run time
    MultipleObjectsReturned = _MultipleObjectsReturned()  # made at run time
    objects = _base_manager = Manager()  # made at run time
    _default_manager = _DefaultManager()
    _meta: Options
    _state: ModelState
    def __init__(self, *arguments, **fields) -> None:
        if rarely: raise TypeError  # Customer(missing=1)
        if rarely: raise ValueError  # Order(customer=1)
    def __getattr__(self, name):
        if name == "id" or name.endswith("_id"):
            return anything()
        if name.startswith("get_") and name.endswith("_display"):
            return lambda: str()
        if name.startswith("get_next_by_") or name.startswith("get_previous_by_"):
            return _class_of(self)._base_manager.latest
        many = referring(self, name, "related_name", "_set", "ForeignKey", "ManyToManyField", "ParentalKey")
        if many is not None:
            return holding(_Related, holding(many))
        other = referring(self, name, "related_name", "", "OneToOneField")
        if other is not None:
            _read()
            missing = nested_class(other, "DoesNotExist", ObjectDoesNotExist)
            if ...: raise nested_class(_class_of(self), (name, "RelatedObjectDoesNotExist"), missing, AttributeError)  # customer().profile
            return holding(other)
        if rarely: raise AttributeError  # Customer().missing
        return anything()
    @property
    def pk(self):
        return anything()
    def __eq__(self, other) -> bool: ...
    def __hash__(self) -> int:
        if rarely: raise TypeError  # hash(Customer())
    def __str__(self) -> str: ...
    def __repr__(self) -> str:
        special(self, "__str__")
    def save(self, *arguments, update_fields=..., **options) -> None:
        _look_up()
        if update_fields is ...:
            _store(self)
        elif has_unique(self):
            if locally: _store(self)
        elif rarely: _store(self)
    save_base = save
    def delete(self, *arguments, **options) -> tuple[int, dict[str, int]]:
        if rarely: raise ValueError  # Customer().delete()
        _delete(self)
    def refresh_from_db(self, *arguments, **options) -> None:
        _read()
        if ...: raise nested_class(_class_of(self), "DoesNotExist", ObjectDoesNotExist)  # Customer(pk=9).refresh_from_db()
    def clean_fields(self, exclude=None) -> None:
        _read()
        if ...: raise ValidationError  # Customer().clean_fields()
    validate_unique = validate_constraints = clean_fields
    def full_clean(self, *arguments, **options) -> None:
        self.clean_fields()
        self.clean()
        self.validate_unique()
    async def asave(self, *arguments, **options) -> None:
        self.save()
    async def adelete(self, *arguments, **options):
        return self.delete()
    async def arefresh_from_db(self, *arguments, **options) -> None:
        self.refresh_from_db()
