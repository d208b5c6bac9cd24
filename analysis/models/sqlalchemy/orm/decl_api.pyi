# Mapped classes.

from sqlalchemy.exc import _build
from sqlalchemy.sql.schema import MetaData

@amends
class DeclarativeBase:
    metadata: MetaData
    def __init__(self, **values) -> None:
        if rarely: raise TypeError  # User(missing=1)
    def __init_subclass__(cls, **keywords) -> None:
        _build()

def declarative_base(**options):
    return DeclarativeBase
