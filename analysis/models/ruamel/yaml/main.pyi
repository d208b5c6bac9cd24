# The parts of a loader are chosen at run time.

from ruamel.yaml.composer import ComposerError
from ruamel.yaml.constructor import ConstructorError, DuplicateKeyError
from ruamel.yaml.parser import ParserError
from ruamel.yaml.reader import ReaderError
from ruamel.yaml.representer import RepresenterError
from ruamel.yaml.scanner import ScannerError

@amends
class YAML:
    def __init__(self, **options) -> None:
        if rarely:
            super().__init__(**options)
    def load(self, stream):
        if ...: raise ScannerError  # ruamel.yaml.YAML().load("a: b: c")
        if ...: raise ParserError  # ruamel.yaml.YAML().load("[")
        if ...: raise ComposerError  # ruamel.yaml.YAML().load("*a")
        if ...: raise DuplicateKeyError  # ruamel.yaml.YAML().load("a: 1\na: 1")
        if ...: raise ConstructorError  # ruamel.yaml.YAML(typ="safe").load("!x a")
        if rarely: raise ReaderError  # ruamel.yaml.YAML().load("\0")
        if rarely:
            super().load(stream)
        return anything()
    def load_all(self, stream):
        yield self.load(stream)
    def dump(self, data, stream=None, **options) -> None:
        if ...: raise RepresenterError  # ruamel.yaml.YAML().dump(object(), io.StringIO())
        if rarely:
            super().dump(data, stream)
