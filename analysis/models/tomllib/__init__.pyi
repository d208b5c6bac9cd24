# TOML.
# since: 3.11

class TOMLDecodeError(ValueError): ...

def loads(s, /, *, parse_float=None) -> dict[str, object]:
    if ...: raise TOMLDecodeError  # tomllib.loads("=")
    if ...:
        parse_float("")
def load(fp, /, *, parse_float=None) -> dict[str, object]:
    fp.read()
    if ...: raise UnicodeDecodeError  # tomllib.load(open("binary", "rb"))
    loads("", parse_float=parse_float)
