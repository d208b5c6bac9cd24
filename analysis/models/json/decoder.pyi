# The exception class of `json`, and its decoder.

class JSONDecodeError(ValueError):
    msg: str
    doc: str
    pos: int
    lineno: int
    colno: int

class JSONDecoder:
    def decode(self, s):
        if ...: raise JSONDecodeError  # json.JSONDecoder().decode("{")
    def raw_decode(self, s, idx=...) -> tuple[object, int]:
        if ...: raise JSONDecodeError  # json.JSONDecoder().raw_decode("{")
