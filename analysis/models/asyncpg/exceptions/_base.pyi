# The server's SQLSTATE selects a subclass.

@amends
class PostgresError:
    __has_variants__ = True
