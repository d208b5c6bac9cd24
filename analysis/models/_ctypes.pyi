# The exception class of `ctypes`.

class ArgumentError(Exception):
    __module__ = "ctypes"
