# HTTP. Only the client is modelled.
# checked: CPython 3.11
