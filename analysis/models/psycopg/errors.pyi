# The server's SQLSTATE selects a subclass, such as `UniqueViolation`.

@amends
class DatabaseError:
    __has_variants__ = True

@amends
class DataError:
    __has_variants__ = True

@amends
class IntegrityError:
    __has_variants__ = True

@amends
class OperationalError:
    __has_variants__ = True

@amends
class ProgrammingError:
    __has_variants__ = True
