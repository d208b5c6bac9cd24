# Serialised objects. Loading one runs whatever code the data names.

from _pickle import PickleError, PicklingError, UnpicklingError

DEFAULT_PROTOCOL: int
HIGHEST_PROTOCOL: int
def dumps(obj, *arguments, **options) -> bytes:
    special(obj, "__reduce__")
    special(obj, "__getstate__")
    if ...: raise PicklingError  # pickle.dumps(lambda: 0)
    if ...: raise TypeError  # pickle.dumps(threading.Lock())
def dump(obj, file, *arguments, **options) -> None:
    file.write(dumps(obj))
def loads(data, **options):
    if ...: raise UnpicklingError  # pickle.loads(b"x")
    if ...: raise EOFError  # pickle.loads(b"")
    return anything()()
def load(file, **options):
    return loads(file.read())
