# checked: anyio 4.16.0
