# This condition holds the classes that it retries.

@amends
class retry_if_exception_type:
    __holds__ = True
    def __new__(cls, exception_types=Exception):
        return holding(cls, exception_types)
