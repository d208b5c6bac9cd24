# JSON, compiled.
# checked: orjson 3.13.0

import json

class JSONDecodeError(json.JSONDecodeError): ...

JSONEncodeError = TypeError

def loads(data, /):
    if ...: raise JSONDecodeError  # orjson.loads("{")
    return anything()
def dumps(obj, /, default=None, option=None) -> bytes:
    if ...: raise TypeError  # orjson.dumps(object())
