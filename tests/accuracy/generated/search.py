"""Tries one seed after another, and prints the programs that fail, shrunk."""

import logging
import sys
import warnings
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from scorer.answers import Figures

from .generator import Generator, all_patterns
from .program import Program
from .properties import Failure, failures, write
from .shrinker import Shrinker


@dataclass(frozen=True)
class Search:
    seed: int = 0
    count: int = 200
    shrink: int = 1
    without: tuple[str, ...] = ()
    keep: Path | None = None


def shrink(binary: Path, program: Program, failure: Failure) -> Failure:
    def alike() -> list[Failure]:
        # A class's module changes as the program shrinks.
        wanted = failure.kind, failure.subject.rpartition(".")[2]
        return [f for f in failures(binary, program, Counter()) if (f.kind, f.subject.rpartition(".")[2]) == wanted]

    Shrinker(program, lambda: bool(alike())).shrink()
    return alike()[0]


def show(program: Program) -> None:
    for path, text in program.files().items():
        if text:
            print(f"     # {path}")
        for number, line in enumerate(text.splitlines(), 1):
            print(f"{number:4} {line}".rstrip())
    print(flush=True)


def silence_programs() -> None:
    """They abandon generators and tasks, which CPython would complain of."""
    sys.dont_write_bytecode = True
    sys.unraisablehook = lambda _: None
    logging.disable()
    warnings.simplefilter("ignore")


def search(binary: Path, options: Search) -> Figures:
    silence_programs()
    patterns = [pattern for pattern in all_patterns() if pattern.name not in options.without]
    tally: Counter[str] = Counter()
    for seed in range(options.seed, options.seed + options.count):
        program = Generator(seed, patterns).generate()
        try:
            found = failures(binary, program, tally)
        except Exception as error:
            error.add_note(f"The test itself failed, on seed {seed}.")
            raise
        if not found:
            continue
        tally.update(["failing", *{f"failing_{failure.kind}" for failure in found}])
        is_shrunk = tally["failing"] <= options.shrink
        print(f"seed {seed}: {(shrink(binary, program, found[0]) if is_shrunk else found[0]).message}", flush=True)
        if is_shrunk:
            show(program)
        if options.keep:
            write(program.files(), options.keep / str(seed))
    return {"programs": options.count, "failing": 0, **dict(sorted(tally.items()))}
