# Marking text as safe.

def mark_safe(s):
    if isinstance(s, _function):
        return s
    return str()
