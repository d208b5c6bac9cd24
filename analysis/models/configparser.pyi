# Settings files. The classes and their other methods are read from source.
# checked: CPython 3.11

def _parse() -> None:
    if ...: raise MissingSectionHeaderError  # configparser.ConfigParser().read_string("a=1")
    if ...: raise ParsingError  # configparser.ConfigParser().read_string("[s]\na")
    if ...: raise DuplicateSectionError  # configparser.ConfigParser().read_string("[s]\n[s]")
    if ...: raise DuplicateOptionError  # configparser.ConfigParser().read_string("[s]\na=1\na=1")

def _interpolate() -> None:
    if rarely: raise InterpolationSyntaxError  # c = configparser.ConfigParser(); c.read_string("[s]\na=%"); c["s"]["a"]
    if rarely: raise InterpolationMissingOptionError  # c = configparser.ConfigParser(); c.read_string("[s]\na=%(b)s"); c["s"]["a"]
    if rarely: raise InterpolationDepthError  # c = configparser.ConfigParser(); c.read_string("[s]\na=%(a)s"); c["s"]["a"]

def _convert() -> None:
    if ...: raise ValueError  # c = configparser.ConfigParser(); c.read_string("[s]\na=x"); c.getint("s", "a")

@amends
class RawConfigParser:
    def __init__(self, defaults=None, *arguments, **options) -> None: ...
    def read(self, filenames, encoding=None) -> list[str]:
        _parse()
        if ...: raise UnicodeDecodeError  # configparser.ConfigParser().read("binary", "utf-8")
    def read_file(self, f, source=None) -> None:
        for _ in f: pass
        _parse()
    def read_string(self, string, source=...) -> None:
        _parse()
    def get(self, section, option, *, fallback=..., **options) -> str:
        _interpolate()
        if fallback is ...:
            if ...: raise NoSectionError  # configparser.ConfigParser().get("s", "a")
            if ...: raise NoOptionError  # configparser.ConfigParser().get("DEFAULT", "a")
    def getint(self, section, option, *, fallback=..., **options) -> int:
        _interpolate()
        _convert()
        if fallback is ...:
            self.get(section, option)
    getfloat = getboolean = getint
    def __getitem__(self, key) -> SectionProxy:
        if ...: raise KeyError  # configparser.ConfigParser()["s"]

@amends
class SectionProxy:
    def __getitem__(self, key) -> str:
        _interpolate()
        if ...: raise KeyError  # configparser.ConfigParser()["DEFAULT"]["a"]
    def get(self, option, fallback=None, **options) -> str:
        _interpolate()
    def getint(self, option, fallback=None, **options) -> int:  # made at run time
        _interpolate()
        _convert()
    getfloat = getboolean = getint  # made at run time
