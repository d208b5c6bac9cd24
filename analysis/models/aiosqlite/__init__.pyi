# SQLite with coroutines. A thread runs the calls, and hands their failures over.
# checked: aiosqlite 0.22.1
