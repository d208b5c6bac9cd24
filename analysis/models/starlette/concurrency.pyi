# What a thread raises leaves where it is awaited.

async def run_in_threadpool(func, *arguments, **keywords):
    return func(*arguments, **keywords)
