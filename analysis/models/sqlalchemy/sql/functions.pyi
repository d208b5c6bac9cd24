# SQL functions are only named here.

from sqlalchemy.sql.elements import _Clause

func: _Clause
