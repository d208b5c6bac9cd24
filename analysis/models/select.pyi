# Waiting for input and output.

error = OSError

def select(reading, writing, failing, timeout=None):
    if ...: raise OSError  # select.select([60], [], [], 0)
    return reading, writing, failing
