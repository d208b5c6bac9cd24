# A query holds an instance of what it selects first. Building one asks nothing of the database.

from sqlalchemy.exc import _build, _one_at_least, _one_at_most, _read, _write
from sqlalchemy.sql.selectable import Select

@amends
class Query:
    __holds__ = True
    filter = filter_by = where = having = join = outerjoin = select_from = order_by = group_by = Select.where
    limit = offset = slice = distinct = options = execution_options = with_for_update = union = union_all = Select.where
    subquery = scalar_subquery = exists = cte = label = Select.subquery
    def with_entities(self, *entities):
        _build()
        return holding(Query, anything())
    def first(self):
        _read()
        # The session first writes what it has been given.
        if rarely: _write()
        return held(self, 0) or None
    def get(self, ident):
        return self.first()
    def all(self):
        return [self.first()]
    __iter__ = all
    def count(self) -> int:
        self.first()
    def one_or_none(self):
        _one_at_most()
        return self.first()
    def scalar(self):
        return self.one_or_none()
    def one(self):
        _one_at_least()
        return self.one_or_none()
    def update(self, *arguments, **options) -> int:
        _write()
    delete = update
