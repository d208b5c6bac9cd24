# JSON. Decoding is read from source, and the encoder is compiled.
# checked: simplejson 4.3.0, simplejson 3.20.2

def dumps(obj, *arguments, cls=None, default=None, **options) -> str:
    if ...: raise TypeError  # simplejson.dumps(object())
    if rarely: raise ValueError  # simplejson.dumps(math.nan)
    if ...:
        cls().default(obj)
        default(anything())
