# Serialised code.

def dumps(value, version=...) -> bytes:
    if ...: raise ValueError  # marshal.dumps(object())
def loads(bytes):
    if ...: raise ValueError  # marshal.loads(b"\1")
    if ...: raise EOFError  # marshal.loads(b"")
