"""A generated program as a tree whose statements can be dropped without making it ill-typed, and its source."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

PACKAGE = "app"
NAME = re.compile(r"\b[A-Za-z_]+_\d+\b")
MODULES = "abc asyncio contextlib copy dataclasses enum functools io itertools operator os".split()
IMPORTED = {
    "collections.abc": "AsyncIterator Callable Generator Iterator Mapping".split(),
    "typing": "Any NoReturn Protocol Self TypeVar".split(),
}


def awaits(source: str) -> bool:
    return re.search(r"\b(async|await)\b", source) is not None


@dataclass(eq=False)
class Block:
    """Statements that use no local but `n`, so any of them can go, or move out to a block around them."""

    statements: list["Text"]


@dataclass(eq=False)
class Text:
    """Lines of source. A pair is an indentation and what stands there."""

    lines: list["str | tuple[str, Block | Text]"]

    def render(self, indent: str = "") -> Iterator[str]:
        for line in self.lines:
            match line:
                case str():
                    yield indent + line
                case (more, Text() as inner):
                    yield from inner.render(indent + more)
                case (more, Block(statements)):
                    for statement in statements or [Text(["pass"])]:
                        yield from statement.render(indent + more)

    def blocks(self) -> Iterator[Block]:
        """The outermost ones."""
        for line in self.lines:
            match line:
                case (_, Text() as inner):
                    yield from inner.blocks()
                case (_, Block() as block):
                    yield block


@dataclass(eq=False)
class Definition:
    """Top-level code. It uses only the definitions before it, so the modules import each other in one direction."""

    pattern: str
    names: set[str]
    text: Text
    module: int = 0


@dataclass
class Program:
    """Each of `cases` names a function that takes a small `n`."""

    definitions: list[Definition] = field(default_factory=list)
    cases: list[str] = field(default_factory=list)
    import_style: int = 0

    def used(self) -> list[Definition]:
        wanted, found = set(self.cases), []
        for definition in reversed(self.definitions):
            if definition.names & wanted:
                wanted |= set(NAME.findall("\n".join(definition.text.render())))
                found.append(definition)
        return found[::-1]

    def called_by(self, statement: Text) -> list[Block]:
        """The blocks of the definitions that a statement names, if they could stand in a function of any kind."""
        wanted = set(NAME.findall("\n".join(statement.render())))
        texts = (definition.text for definition in self.definitions if definition.names & wanted)
        return [
            block for text in texts for block in text.blocks() if not awaits("\n".join(Text([("", block)]).render()))
        ]

    def home(self, name: str) -> str:
        return next(f"m{definition.module}" for definition in self.definitions if name in definition.names)

    def files(self) -> dict[str, str]:
        used = self.used()
        files = {f"{PACKAGE}/__init__.py": ""}
        for module in sorted({definition.module for definition in used}):
            body = "\n\n".join("\n".join(d.text.render()) for d in used if d.module == module)
            foreign = {name for d in used if d.module != module for name in d.names}
            files[f"{PACKAGE}/m{module}.py"] = self.with_imports(body, foreign, (self.import_style + module) % 3)
        return files

    def with_imports(self, body: str, foreign: set[str], style: int) -> str:
        imports = [f"import {module}" for module in MODULES if re.search(rf"\b{module}\.", body)]
        for module, names in IMPORTED.items():
            if needed := [name for name in names if re.search(rf"\b{name}\b", body)]:
                imports.append(f"from {module} import {', '.join(needed)}")
        for name in sorted(foreign.intersection(NAME.findall(body))):
            home = self.home(name)
            imports.append(
                [f"from .{home} import {name}", f"from {PACKAGE}.{home} import {name}", f"from . import {home}"][style]
            )
            if style == 2:
                body = re.sub(rf"\b{name}\b", f"{home}.{name}", body)
        return "\n".join([*dict.fromkeys(imports), "", body, ""]).lstrip()
