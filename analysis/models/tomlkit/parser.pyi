# Parsing.

from tomlkit import exceptions
from tomlkit.toml_document import TOMLDocument

@amends
class Parser:
    def parse(self) -> TOMLDocument:
        if ...: raise exceptions.ParseError  # tomlkit.parse("a = 1\na = 1")
        if ...: raise exceptions.UnexpectedCharError  # tomlkit.parse("a = ?")
        if ...: raise exceptions.UnexpectedEofError  # tomlkit.parse('a = "b')
        if ...: raise exceptions.EmptyKeyError  # tomlkit.parse("= 1")
        if ...: raise exceptions.InvalidNumberError  # tomlkit.parse("a = 1x")
        if rarely:
            super().parse()
