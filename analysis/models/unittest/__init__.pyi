# The rest of the package is read from source.
# checked: CPython 3.11
