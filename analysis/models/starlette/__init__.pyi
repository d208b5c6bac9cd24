# checked: starlette 1.11.2, starlette 0.41.0
