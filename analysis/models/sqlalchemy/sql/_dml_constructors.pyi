# Statements are only built here.

from sqlalchemy.sql.elements import _Clause

insert: _Clause
update: _Clause
delete: _Clause
