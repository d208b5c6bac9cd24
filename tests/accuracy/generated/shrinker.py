"""Makes a failing program small."""

import copy
from collections.abc import Callable

from .program import Block, Program


class Shrinker:
    """Changes the program in place, and undoes each change after which `still_fails` is false."""

    def __init__(self, program: Program, still_fails: Callable[[], bool]) -> None:
        self.program = program
        self.still_fails = still_fails

    def attempt(self, owner: object, attribute: str, value: object) -> bool:
        before = getattr(owner, attribute)
        setattr(owner, attribute, value)
        if self.still_fails():
            return True
        setattr(owner, attribute, before)
        return False

    def shrink(self) -> None:
        before = None
        while before != self.program.files():
            before = self.program.files()
            self.shrink_cases()
            for definition in reversed(self.program.definitions):
                if definition in self.program.used():
                    for block in definition.text.blocks():
                        self.shrink_block(block)
        self.join_modules()

    def shrink_cases(self) -> None:
        if len(self.program.cases) > 1:
            any(self.attempt(self.program, "cases", [case]) for case in self.program.cases)

    def shrink_block(self, block: Block) -> None:
        """Drops each statement, or else puts in its place a block that it holds or calls, or else shrinks within it."""
        index = 0
        while index < len(block.statements):
            before, statement, after = block.statements[:index], block.statements[index], block.statements[index + 1 :]
            called = self.program.called_by(statement)
            smaller = [[], *(inner.statements for inner in [*statement.blocks(), *called] if inner.statements)]
            if not any(
                self.attempt(block, "statements", before + copy.deepcopy(instead) + after) for instead in smaller
            ):
                for inner in statement.blocks():
                    self.shrink_block(inner)
                index += 1

    def join_modules(self) -> None:
        modules = [definition.module for definition in self.program.definitions]
        for definition in self.program.definitions:
            definition.module = 0
        if not self.still_fails():
            for definition, module in zip(self.program.definitions, modules, strict=True):
                definition.module = module
