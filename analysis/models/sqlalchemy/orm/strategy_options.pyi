# Loading options are only built here.

from sqlalchemy.sql.elements import _Clause

joinedload = selectinload = subqueryload = lazyload = noload = raiseload = contains_eager = load_only = defer = _Clause()
