# HTTP. The functions such as `get` are read from source, and end in a client's `send`.
# checked: httpx 0.29.0
