# HTTP with coroutines. The server is read from source.
# checked: aiohttp 3.14.5
