contextmanager = intrinsic("contextmanager")
asynccontextmanager = intrinsic("contextmanager")

@contextmanager
def suppress(*exceptions):
    try:
        yield
    except exceptions:
        pass
