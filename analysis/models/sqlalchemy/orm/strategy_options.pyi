# Loading options are only built here.

from sqlalchemy.sql.elements import _Clause

joinedload: _Clause
selectinload: _Clause
subqueryload: _Clause
lazyload: _Clause
noload: _Clause
raiseload: _Clause
contains_eager: _Clause
load_only: _Clause
defer: _Clause
