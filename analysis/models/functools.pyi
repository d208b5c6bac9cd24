partial = intrinsic("partial")
cached_property = property
cache = transparent
lru_cache = transparent

def wraps(wrapped, *options, **more):
    return transparent
