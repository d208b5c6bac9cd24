# An ORM. Each model has its own `DoesNotExist`, and a query runs when it is iterated.
# checked: peewee 4.5.3, peewee 3.19.0

def _read() -> None:
    if ...: raise OperationalError  # table(create=False).get()
    if rarely: raise DatabaseError  # table("binary")
    if rarely: raise InterfaceError  # table(None)
    if rarely: raise ProgrammingError  # peewee.SqliteDatabase(":memory:").execute_sql("select ?")

def _write() -> None:
    _read()
    if ...: raise IntegrityError  # table().create()

class _Missing:
    def __get__(self, instance, owner):
        return nested_class(owner, "DoesNotExist", DoesNotExist)

@amends
class Database:
    def connect(self, reuse_if_open=False) -> bool:
        _read()
    def execute_sql(self, sql, *arguments, **options):
        _write()
        return anything()

@amends
class Model:
    DoesNotExist = _Missing()  # made at run time
    def __init__(self, *arguments, **fields) -> None: ...
    @classmethod
    def select(cls, *fields):
        return holding(ModelSelect, cls)
    @classmethod
    def get(cls, *query, **filters):
        _read()
        if ...: raise cls.DoesNotExist  # table().get()
        return holding(cls)
    get_by_id = get
    @classmethod
    def get_or_none(cls, *query, **filters):
        _read()
        return holding(cls) or None
    @classmethod
    def create(cls, **fields):
        holding(cls).save()
        return holding(cls)
    @classmethod
    def get_or_create(cls, **fields):
        return cls.create(), True
    def save(self, *arguments, **options) -> int:
        _write()
    delete_instance = save

@amends
class ModelSelect:
    __holds__ = True
    def where(self, *arguments, **options):
        return self
    filter = order_by = group_by = having = join = switch = limit = offset = paginate = distinct = where
    def get(self, database=None):
        return held(self, 0).get()
    def first(self, *arguments, **options):
        return held(self, 0).get_or_none()
    get_or_none = first
    def __iter__(self):
        _read()
        yield holding(held(self, 0))
    def count(self, *arguments, **options) -> int:
        _read()
    exists = count
