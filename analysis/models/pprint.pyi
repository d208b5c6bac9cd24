# Readable representations.

def pformat(object, *arguments, **options) -> str:
    repr(object)
saferepr = pformat
def pprint(object, stream=None, *arguments, **options) -> None:
    stream.write(repr(object))
