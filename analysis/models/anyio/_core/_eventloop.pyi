# Running and sleeping.

def run(func, *arguments, **options):
    if rarely: raise RuntimeError  # await anyio.sleep(0); anyio.run(anyio.sleep, 0)
    return await func(*arguments)
async def sleep(delay) -> None: ...
