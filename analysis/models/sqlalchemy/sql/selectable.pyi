# A query holds an instance of what it selects first.

from sqlalchemy.exc import _build
from sqlalchemy.sql.elements import _Clause

@amends
class Select:
    __holds__ = True
    def where(self, *arguments, **options):
        _build()
        return self
    filter = filter_by = having = join = outerjoin = join_from = select_from = order_by = group_by = where
    limit = offset = slice = distinct = options = execution_options = with_for_update = add_columns = correlate = where
    with_only_columns = where
    def subquery(self, *arguments, **options) -> _Clause:
        _build()
    scalar_subquery = exists = cte = alias = label = subquery
