# YAML, also with the compiled loaders. The constructors that a program registers are unknown code.
# checked: PyYAML 6.0.5

from yaml.composer import ComposerError
from yaml.constructor import BaseConstructor, ConstructorError
from yaml.emitter import EmitterError
from yaml.nodes import Node
from yaml.parser import ParserError
from yaml.reader import ReaderError
from yaml.representer import RepresenterError
from yaml.scanner import ScannerError

def load(stream, Loader):
    special(stream, "read")
    if ...: raise ScannerError  # yaml.safe_load("a: b: c")
    if ...: raise ParserError  # yaml.load("[", yaml.CSafeLoader)
    if ...: raise ConstructorError  # yaml.safe_load("!x a")
    if ...: raise ComposerError  # yaml.safe_load("*a")
    if ...: raise ReaderError  # yaml.safe_load("\0")
    if rarely: raise ValueError  # yaml.safe_load("2020-13-01")
    if rarely: raise KeyError  # yaml.safe_load("!!bool x")
    if rarely: raise UnicodeDecodeError  # yaml.safe_load(open("binary", encoding="utf-8"))
    if rarely: raise OSError  # yaml.safe_load(broken_file("r"))
    if rarely:
        holding(BaseConstructor).construct_object(holding(Node))
    return anything()
def load_all(stream, Loader):
    yield load(stream, Loader)
def dump_all(documents, stream=None, *arguments, **options) -> str:
    for _ in documents: pass
    if ...: raise RepresenterError  # yaml.safe_dump(object())
    if rarely: raise TypeError  # yaml.dump(threading.Lock())
    if rarely: raise EmitterError  # yaml.dump(1, version=(2, 0))
    if stream is not None:
        stream.write("")
