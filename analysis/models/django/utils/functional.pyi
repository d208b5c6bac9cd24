# Decorators that only put a call off.

cached_property = property
keep_lazy_text = transparent

def keep_lazy(*resultclasses):
    return transparent
