# What a thread raises leaves where it is awaited.

async def run_sync(func, *arguments, **options):
    return func(*arguments)
