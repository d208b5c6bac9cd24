# JSON.

from json.decoder import JSONDecodeError, JSONDecoder
from json.encoder import JSONEncoder

def loads(s, *, cls=None, object_hook=None, object_pairs_hook=None, parse_float=None, parse_int=None, **options):
    if ...: raise JSONDecodeError  # json.loads("{")
    if not isinstance(s, str):
        if rarely: raise UnicodeDecodeError  # json.loads(b'"\xe9"')
    if ...:
        cls().decode(s)
        object_hook({"": anything()})
        object_pairs_hook([("", anything())])
        parse_float("")
        parse_int("")
    return anything()
def load(fp, *, cls=None, object_hook=None, object_pairs_hook=None, **options):
    return loads(fp.read(), cls=cls, object_hook=object_hook, object_pairs_hook=object_pairs_hook)
def dumps(obj, *, cls=None, default=None, allow_nan=..., **options) -> str:
    if nearby: raise TypeError  # json.dumps(object())
    if rarely: raise ValueError  # a = []; a.append(a); json.dumps(a)
    if allow_nan is not ...:
        if ...: raise ValueError  # json.dumps(math.nan, allow_nan=False)
    if ...:
        cls().encode(obj)
        default(anything())
def dump(obj, fp, *, cls=None, default=None, **options) -> None:
    fp.write(dumps(obj, cls=cls, default=default))
