# JSON, compiled.
# checked: ujson 6.1.0, ujson 5.13.0

class JSONDecodeError(ValueError): ...

def loads(obj, **options):
    if ...: raise JSONDecodeError  # ujson.loads("{")
    return anything()
def load(file, **options):
    return loads(file.read())
def dumps(obj, *, default=None, **options) -> str:
    if ...: raise TypeError  # ujson.dumps(object())
    if rarely: raise OverflowError  # ujson.dumps(math.nan, allow_nan=False)
    default(anything())
def dump(obj, file, *, default=None, **options) -> None:
    file.write(dumps(obj, default=default))
