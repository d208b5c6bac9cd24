"""Makes a program from a seed, by nesting the patterns of `patterns/`. The README describes their notation."""

import functools
import random
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from .program import Block, Definition, Program, Text, awaits

ARGUMENTS = range(6)
CASES = 3
DEPTH = 3
BASES = ["Exception", "Exception", "Exception", "ValueError", "KeyError", "RuntimeError"]
BUILT_IN = ["Exception", "ValueError", "LookupError", "KeyError", "ArithmeticError", "RuntimeError", "AssertionError"]
STARTS_LOOP = "asyncio.run"
HANDLED = "try:\n    $USE\nexcept $CAUGHT:\n    pass"
PLACEHOLDER = re.compile(r"\$([A-Za-z_]+)")


@dataclass(frozen=True)
class Pattern:
    name: str
    weight: int
    definitions: str
    uses: tuple[str, ...]


@dataclass(frozen=True)
class Context:
    depth: int
    can_await: bool = False
    in_loop: bool = False

    def allows(self, use: str) -> bool:
        return (self.can_await or not awaits(use)) and not (self.in_loop and STARTS_LOOP in use)


# Writes what stands at `$USE`.
Hole = Callable[[Context], Block | Text]


@dataclass(frozen=True)
class Instance:
    """A pattern whose definitions are in the program."""

    pattern: Pattern
    names: dict[str, str]
    trail: list[str]


@functools.cache
def read_patterns(*stems: str) -> list[Pattern]:
    found = []
    for stem in stems:
        for section in (Path(__file__).parent / "patterns" / f"{stem}.txt").read_text().split("=== ")[1:]:
            title, _, rest = section.partition("\n")
            name, _, weight = title.partition(" *")
            definitions, *uses = (part.rstrip() for part in rest.split("---\n"))
            found.append(Pattern(name, int(weight or 1), definitions, tuple(uses)))
    return found


def all_patterns() -> list[Pattern]:
    return read_patterns("statements", "functions", "objects", "classes", "coroutines")


class Generator:
    def __init__(self, seed: int, patterns: list[Pattern]) -> None:
        self.random = random.Random(seed)
        self.patterns = patterns
        self.program = Program(import_style=self.random.randrange(3))
        self.count = 0
        self.instances: list[Instance] = []
        self.bases: dict[str, str] = {}
        # The classes that the code written so far may raise, and STARTS_LOOP wherever it starts an event loop.
        self.trail: list[str] = []

    def generate(self) -> Program:
        for _ in range(CASES):
            name = self.fresh("case")
            self.define("case", {name}, Text([f"def {name}(n: int) -> None:", ("    ", self.block(Context(DEPTH)))]))
            self.program.cases.append(name)
        definitions, modules = self.program.definitions, self.random.randint(1, 4)
        for index, definition in enumerate(definitions):
            definition.module = index * modules // len(definitions)
        return self.program

    def fresh(self, stem: str) -> str:
        self.count += 1
        return f"{stem}_{self.count}"

    def define(self, pattern: str, names: set[str], text: Text) -> None:
        self.program.definitions.append(Definition(pattern, names, text))

    def pick(self, patterns: list[Pattern]) -> Pattern:
        return self.random.choices(patterns, [pattern.weight for pattern in patterns])[0]

    def block(self, context: Context) -> Block:
        count = 1 if context.depth <= 0 else self.random.choice([1, 1, 2])
        return Block([self.statement(context) for _ in range(count)])

    def statement(self, context: Context) -> Text:
        start, inner = len(self.trail), replace(context, depth=context.depth - 1)
        allowed = [pattern for pattern in self.patterns if any(map(context.allows, pattern.uses))]
        if context.depth <= 0 or not allowed or self.random.random() < 0.45 - 0.15 * context.depth:
            is_certain = self.random.random() < 0.04
            return self.fill("raise $NEW()" if is_certain else "if n == $K:\n    raise $NEW()", {}, inner, start)
        if context.can_await and self.random.random() < 0.5:
            allowed = [pattern for pattern in allowed if any(map(awaits, pattern.uses))] or allowed
        instance = self.reuse(allowed, context) or self.instantiate(self.pick(allowed), {}, inner)
        use = self.random.choice([use for use in instance.pattern.uses if context.allows(use)])
        if STARTS_LOOP in use:
            self.trail.append(STARTS_LOOP)
        if "Thing" in instance.names:
            statement = self.carry(instance, use, inner, start)
        else:
            statement = self.fill(use, dict(instance.names), inner, start)
        if self.random.random() < 0.3:
            return self.fill(HANDLED, {}, inner, start, lambda _: Block([statement]))
        return statement

    def reuse(self, allowed: list[Pattern], context: Context) -> Instance | None:
        """Code with several callers tests that what one passes is kept apart from what another does."""
        fitting = [
            i for i in self.instances if i.pattern in allowed and not (context.in_loop and STARTS_LOOP in i.trail)
        ]
        if not fitting or self.random.random() > 0.2:
            return None
        instance = self.random.choice(fitting)
        self.trail += instance.trail
        return instance

    def instantiate(
        self, pattern: Pattern, given: dict[str, str], context: Context, use: Hole | None = None
    ) -> Instance:
        start, names = len(self.trail), dict(given)
        if not pattern.definitions:
            return Instance(pattern, names, [])
        inside = Context(context.depth, in_loop=context.in_loop or awaits(pattern.definitions))
        text = self.fill(pattern.definitions, names, inside, start, use)
        self.define(pattern.name, set(names.values()) - set(given.values()), text)
        self.instances.append(Instance(pattern, names, self.trail[start:]))
        return self.instances[-1]

    def carry(self, instance: Instance, use: str, context: Context, start: int) -> Text:
        """Brings an object to its use as `$it`: through a local, a parameter, a field, a list and so on."""
        carrier = self.pick([c for c in read_patterns("carriers") if not (awaits(use) and "$USE" in c.definitions)])
        given = {"Thing": instance.names["Thing"], "it": self.fresh("it")}

        def hole(there: Context) -> Text:
            return self.fill(use, instance.names | given, there, start)

        names = self.instantiate(carrier, given, context, hole).names
        return self.fill(self.random.choice(carrier.uses), names, context, start, hole)

    def fill(self, template: str, names: dict[str, str], context: Context, start: int, use: Hole | None = None) -> Text:
        """Adds the names that it makes up to `names`. A handler catches something from `self.trail[start:]`."""
        text = Text([])
        for line in template.splitlines():
            indent, content = line[: -len(line.lstrip())], line.strip()
            if content == "$BLOCK":
                text.lines.append((indent, self.block(context)))
            elif content == "$ASYNC_BLOCK":
                text.lines.append((indent, self.block(replace(context, can_await=True))))
            elif content == "$USE" and use:
                text.lines.append((indent, use(context)))
            else:
                text.lines.append(PLACEHOLDER.sub(lambda match: self.expand(match[1], names, start), line))
        return text

    def expand(self, word: str, names: dict[str, str], start: int) -> str:
        k = self.random.choice(ARGUMENTS)
        match word:
            case "K":
                return str(k)
            case "N":
                return self.random.choice(["n", "n", "n", "n", str(k), f"(n + 1) % {len(ARGUMENTS)}"])
            case "TEST":
                return self.random.choice([f"n == {k}", f"n == {k}", f"n > {k}", "n % 2 == 0", f"n in (0, {k})"])
            case "FLAG":
                return self.random.choice(["True", "False", f"n > {k}"])
            case "NEW":
                return self.new_exception()
            case "CAUGHT":
                return self.caught(start)
        if word not in names:
            names[word] = self.fresh(word)
        return names[word]

    def new_exception(self) -> str:
        """Each raise has a class of its own, so that a lost one cannot hide behind another."""
        name = self.fresh("Error")
        self.bases[name] = self.random.choice(BASES + list(self.bases)[-2:])
        self.define("exception", {name}, Text([f"class {name}({self.bases[name]}): ..."]))
        self.trail.append(name)
        return name

    def caught(self, start: int) -> str:
        raised = [name for name in self.trail[start:] if name != STARTS_LOOP]
        if not raised or self.random.random() < 0.15:
            return self.random.choice(BUILT_IN + list(self.bases)[-3:])
        name = self.random.choice(raised)
        return self.bases[name] if self.random.random() < 0.2 else name
