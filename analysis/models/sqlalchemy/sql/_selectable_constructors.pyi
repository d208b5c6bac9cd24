# Queries are only built here.

from sqlalchemy.exc import _build
from sqlalchemy.sql.elements import _Clause
from sqlalchemy.sql.selectable import Select

exists: _Clause

def select(entity=None, /, *entities, **options):
    _build()
    return holding(Select, holding(entity))
