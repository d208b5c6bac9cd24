# Text constants and templates.

ascii_letters: str
ascii_lowercase: str
ascii_uppercase: str
digits: str
hexdigits: str
octdigits: str
printable: str
punctuation: str
whitespace: str
def capwords(s, sep=...) -> str: ...

class Template:
    def substitute(self, mapping=..., **options) -> str:
        if ...: raise KeyError  # string.Template(chr(36) + "a").substitute()
        if ...: raise ValueError  # string.Template(chr(36)).substitute()
    def safe_substitute(self, mapping=..., **options) -> str: ...
    template: str
