# The encoder of `json`.

class JSONEncoder:
    def default(self, o):
        raise TypeError  # json.JSONEncoder().default(object())
    def encode(self, o) -> str:
        if ...:
            self.default(o)
        if ...: raise ValueError  # json.JSONEncoder(allow_nan=False).encode(math.nan)
    def iterencode(self, o):
        yield self.encode(o)
