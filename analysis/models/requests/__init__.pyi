# HTTP. The functions such as `get` are read from source, and end in `Session.request`.
# checked: requests 2.34.2
