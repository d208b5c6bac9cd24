# Statements are only built here.

from sqlalchemy.sql.elements import _Clause

insert = update = delete = _Clause()
