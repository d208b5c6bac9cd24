# A query set holds instances of its model. Building one asks nothing of the database.

from django.core.exceptions import FieldError, MultipleObjectsReturned, ObjectDoesNotExist, ValidationError
from django.db.models.deletion import _delete
from django.db.utils import _read, _store, _write

def _look_up() -> None:
    if rarely: raise FieldError  # Customer.objects.filter(missing=1)
    if rarely: raise TypeError  # Customer.objects.filter(pk=[])
    if rarely: raise ValueError  # Customer.objects.filter(pk="one")
    if rarely: raise ValidationError  # Order.objects.filter(placed="never")

@amends
class QuerySet:
    __holds__ = True
    ordered: bool
    db: str
    def __new__(cls, model=None, *arguments, **options):
        return holding(cls, holding(model))
    def __init__(self, model=None, query=None, using=None, hints=None) -> None: ...
    @property
    def model(self):  # made at run time
        return _class_of(held(self, 0))
    @classmethod
    def as_manager(cls):
        from django.db.models.manager import Manager
        return holding(Manager, anything(), cls)
    def _row(self):
        return held(self, 0)

    def all(self, *arguments, **options):
        return self
    none = using = reverse = select_related = prefetch_related = select_for_update = _chain = _clone = all
    def filter(self, *arguments, **lookups):
        _look_up()
        return self
    exclude = complex_filter = annotate = alias = order_by = distinct = extra = defer = only = filter
    union = intersection = difference = __and__ = __or__ = __xor__ = raw = filter
    def values(self, *fields, **expressions):
        _look_up()
        return holding(_Dictionaries, held(self, 0))
    def values_list(self, *fields, **options):
        _look_up()
        return holding(_Values, held(self, 0))
    dates = datetimes = values_list

    def __iter__(self):
        _read()
        return [self._row()]
    __aiter__ = __iter__
    def iterator(self, chunk_size=None):
        _read()
        yield self._row()
    aiterator = iterator
    def __getitem__(self, k):
        if isinstance(k, slice):
            return self
        _read()
        if ...: raise IndexError  # Customer.objects.all()[0]
        return self._row()
    def count(self) -> int:
        _read()
    __len__ = count
    def exists(self, *arguments) -> bool:
        _read()
    __bool__ = contains = exists
    def explain(self, **options) -> str:
        _read()
    __repr__ = explain
    def first(self):
        _read()
        return self._row() or None
    last = first
    def aggregate(self, *arguments, **keywords) -> dict[str, object]:
        _look_up()
        _read()
    def in_bulk(self, id_list=None, **options):
        _look_up()
        _read()
        return {anything(): self._row()}
    def latest(self, *fields):
        _look_up()
        _read()
        if ...: raise nested_class(self.model, "DoesNotExist", ObjectDoesNotExist)  # Customer.objects.latest("pk")
        return self._row()
    earliest = latest
    def get(self, *arguments, pk=..., id=..., **lookups):
        if pk is ... and id is ... and not (lookups and names_unique(self.model, lookups)):
            self._several()
        return self.latest()
    def _several(self) -> None:
        if nearby: raise nested_class(self.model, "MultipleObjectsReturned", MultipleObjectsReturned)  # customer("a"); customer("b"); Customer.objects.get()

    def create(self, **fields):
        _look_up()
        _store(held(self, 0))
        special(held(self, 0), "save")
        return held(self, 0)
    def get_or_create(self, *defaults, pk=..., id=..., **lookups):
        if pk is ... and id is ... and not (lookups and names_unique(self.model, lookups)):
            self._several()
        # It looks again after a clash.
        if locally: QuerySet.create(self)
        return held(self, 0), bool()
    update_or_create = get_or_create
    def bulk_create(self, objs, *arguments, **options):
        for _ in objs: pass
        _look_up()
        _store(held(self, 0))
        return [held(self, 0)]
    def bulk_update(self, objs, fields, batch_size=None) -> int:
        QuerySet.bulk_create(self, objs)
    def update(self, **fields) -> int:
        _look_up()
        if names_unique(self.model, fields):
            _write()
        elif has_unique(held(self, 0)):
            if locally: _write()
        elif rarely: _write()
    def delete(self) -> tuple[int, dict[str, int]]:
        _delete(held(self, 0))

    async def aget(self, *arguments, pk=..., id=..., **lookups):
        if pk is ... and id is ... and not (lookups and names_unique(self.model, lookups)):
            self._several()
        return self.latest()
    async def alatest(self, *fields):
        return self.latest()
    aearliest = alatest
    async def afirst(self):
        return self.first()
    alast = afirst
    async def acount(self):
        return self.count()
    async def aexists(self, *arguments):
        return self.exists()
    acontains = aexists
    async def aaggregate(self, *arguments, **keywords):
        return self.aggregate()
    async def ain_bulk(self, id_list=None, **options):
        return self.in_bulk()
    async def acreate(self, **fields):
        return self.create()
    async def aget_or_create(self, *defaults, **lookups):
        return self.get_or_create()
    aupdate_or_create = aget_or_create
    async def abulk_create(self, objs, *arguments, **options):
        return self.bulk_create(objs)
    async def abulk_update(self, objs, fields, batch_size=None):
        return self.bulk_update(objs, fields)
    async def aupdate(self, **fields):
        return self.update()
    async def adelete(self):
        return self.delete()

class _Dictionaries(QuerySet):
    def _row(self) -> dict[str, object]: ...

class _Values(QuerySet):
    def _row(self):
        return anything()

def prefetch_related_objects(model_instances, *related_lookups) -> None:
    _read()
