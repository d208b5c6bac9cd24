# A manager holds an instance of its model, and the class of its query sets. It hands their methods on.

from django.db.models.query import QuerySet
from django.db.utils import _write

@amends
class BaseManager:
    __holds__ = True
    db: str
    _db: str
    def __new__(cls, *arguments, **keywords):
        return holding(cls, anything(), None)
    def __init__(self) -> None: ...
    def __get__(self, instance, owner):
        return holding(_class_of(self), holding(owner), held(self, 1))
    @classmethod
    def from_queryset(cls, queryset_class=..., class_name=None):
        # As a base class, the result is `cls`.
        if queryset_class is ...:
            return cls
        return lambda *arguments, **keywords: holding(cls, anything(), queryset_class)
    @property
    def model(self):  # made at run time
        return _class_of(held(self, 0))
    @property
    def _queryset_class(self):
        return class_named(held(self, 1), QuerySet, class_named(made_from(self), QuerySet, QuerySet))
    def db_manager(self, using=None, hints=None):
        return self
    def get_queryset(self):
        return holding(self._queryset_class, held(self, 0))
    def all(self):
        return self.get_queryset()
    def __getattr__(self, name):
        return getattr(self.get_queryset(), name, None)

    # `super()` does not ask `__getattr__`.
    get = property(lambda self: self.get_queryset().get)  # made at run time
    filter = property(lambda self: self.get_queryset().filter)  # made at run time
    exclude = property(lambda self: self.get_queryset().exclude)  # made at run time
    create = property(lambda self: self.get_queryset().create)  # made at run time
    get_or_create = property(lambda self: self.get_queryset().get_or_create)  # made at run time
    update_or_create = property(lambda self: self.get_queryset().update_or_create)  # made at run time
    bulk_create = property(lambda self: self.get_queryset().bulk_create)  # made at run time
    update = property(lambda self: self.get_queryset().update)  # made at run time

# The many objects at one end of a relation.
class _Related(BaseManager):
    def _manager_class(self):
        return class_named(element_of(_class_of(self.model.objects) for _ in ()), BaseManager, Manager)
    @property
    def _queryset_class(self):
        return class_named(element_of(_class_of(self.model.objects.all()) for _ in ()), QuerySet, QuerySet)
    def __getattr__(self, name):
        return element_of(getattr(holding(self._manager_class(), held(self, 0), self._queryset_class), name, None) for _ in ())
    def add(self, *objs, **options) -> None:
        if locally: _write()
    set = add
    def remove(self, *objs, **options) -> None:
        if rarely: _write()
    clear = remove
    async def aadd(self, *objs, **options) -> None:
        self.add()
    aset = aadd
    async def aremove(self, *objs, **options) -> None:
        self.remove()
    aclear = aremove
