# PostgreSQL. The package's core is compiled.
# checked: psycopg2-binary 2.9.13

from psycopg2._psycopg import OperationalError, ProgrammingError, connection

def connect(dsn=None, *arguments, **options) -> connection:
    if ...: raise OperationalError  # psycopg2.connect(dsn(refusing_port()))
    if rarely: raise ProgrammingError  # psycopg2.connect("x")
