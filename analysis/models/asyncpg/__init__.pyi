# PostgreSQL, with coroutines. The protocol is compiled.
# checked: asyncpg 0.32.0
