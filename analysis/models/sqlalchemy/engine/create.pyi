# An engine connects when it is first used.

from sqlalchemy.engine.base import Engine
from sqlalchemy.exc import ArgumentError, NoSuchModuleError

def create_engine(url, **options) -> Engine:
    if not is_constant(url):
        if ...: raise ArgumentError  # sqlalchemy.create_engine("no url")
        if ...: raise NoSuchModuleError  # sqlalchemy.create_engine("missing://")
    if rarely: raise ModuleNotFoundError  # sqlalchemy.create_engine("mssql+pymssql://")
