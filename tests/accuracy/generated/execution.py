"""Runs a program's cases under a trace function, and notes what its exceptions did."""

import asyncio
import contextlib
import dis
import gc
import importlib
import inspect
import sys
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from types import FrameType, TracebackType
from typing import Any

from scorer.answers import printed
from tracing import RAISE, YIELD, Handler, Source, opcode

from .generator import ARGUMENTS
from .program import PACKAGE, Program

ENDS_NORMALLY = (dis.opmap["RETURN_VALUE"], YIELD)
# CPython gives this step the last line of the clause, even if that line cannot run.
LEAVES_FINALLY = dis.opmap["COPY"]
# These come from outside the code that they pass through.
INTERRUPTIONS = (GeneratorExit, asyncio.CancelledError)
ILL_TYPED = (TypeError, AttributeError, NameError, UnboundLocalError, RecursionError)

Place = tuple[str, int]


class IllTyped(Exception):
    """The fault is in a pattern, not in the binary."""


@dataclass(frozen=True)
class Raised:
    """An exception: its class and that class's bases, those of a group's members, and the `raise`s that it passed."""

    name: str
    bases: frozenset[str]
    members: frozenset[str]
    sites: frozenset[Place]


@dataclass
class Execution:
    """`left` and `arrived` give the first call in which each thing happened."""

    left: dict[tuple[Place, Raised], str] = field(default_factory=dict)
    arrived: dict[tuple[str, Handler, Raised], str] = field(default_factory=dict)
    lines: defaultdict[str, set[int]] = field(default_factory=lambda: defaultdict(set))
    received: defaultdict[str, dict[Handler, set[str]]] = field(default_factory=lambda: defaultdict(dict))


def lineage(error: BaseException) -> set[str]:
    return {printed(kind) for kind in type(error).__mro__}


def members(error: BaseException) -> set[str]:
    inside = error.exceptions if isinstance(error, BaseExceptionGroup) else ()
    return {name for member in inside for name in lineage(member) | members(member)}


class Tracer:
    def __init__(self, folder: Path, paths: list[str]) -> None:
        self.files = {str(folder / path): (path, Source(folder / path)) for path in paths}
        self.execution = Execution()
        self.call = "the import"
        self.previous: dict[FrameType, int] = {}
        self.sites: defaultdict[BaseException, set[Place]] = defaultdict(set)
        self.thrown_in: set[tuple[FrameType, BaseException]] = set()
        # A trace function learns that an exception ended a frame, but only the next frame out learns which one.
        self.unwound: set[FrameType] = set()
        self.ill_typed: BaseException | None = None

    def __call__(self, frame: FrameType, event: str, argument: Any) -> "Tracer":  # noqa: ANN401
        is_own = frame.f_code.co_filename in self.files
        if event == "call":
            frame.f_trace_lines = is_own
        elif event == "line" and frame.f_code.co_code[frame.f_lasti] != LEAVES_FINALLY:
            self.line(frame)
        elif event == "return" and is_own and frame.f_code.co_code[frame.f_lasti] not in ENDS_NORMALLY:
            self.unwound.add(frame)
        elif event == "exception" and argument[2] is not None:
            self.exception(frame, argument[1], argument[2])
        return self

    def describe(self, error: BaseException) -> Raised:
        sets = lineage(error), members(error), self.sites[error]
        return Raised(printed(type(error)), *map(frozenset, sets))

    def line(self, frame: FrameType) -> None:
        (path, source), line, error = self.files[frame.f_code.co_filename], frame.f_lineno, sys.exception()
        self.execution.lines[path].add(line)
        if error and (handler := source.entered(self.previous.get(frame, 0), line)):
            self.execution.received[path].setdefault(handler, set()).add(printed(type(error)))
            if not isinstance(error, INTERRUPTIONS):
                self.execution.arrived.setdefault((path, handler, self.describe(error)), self.call)
        self.previous[frame] = line

    def exception(self, frame: FrameType, error: BaseException, entry: TracebackType) -> None:
        if frame.f_code.co_filename in self.files:
            if type(error) in ILL_TYPED:
                self.ill_typed = error
            if opcode(entry) == RAISE:
                self.sites[error].add((self.files[frame.f_code.co_filename][0], entry.tb_lineno))
            if opcode(entry) == YIELD and not frame.f_code.co_flags & inspect.CO_COROUTINE:
                self.thrown_in.add((frame, error))
        callee = entry.tb_next.tb_frame if entry.tb_next else None
        if callee in self.unwound and opcode(entry) != RAISE:
            self.unwound.remove(callee)
            path, source = self.files[callee.f_code.co_filename]
            line = None if callee.f_code.co_name.startswith("<") else source.def_lines.get(callee.f_code.co_firstlineno)
            if line and (callee, error) not in self.thrown_in and not isinstance(error, INTERRUPTIONS):
                self.execution.left.setdefault(((path, line), self.describe(error)), self.call)


def run_cases(program: Program, tracer: Tracer) -> None:
    for name in program.cases:
        case = getattr(importlib.import_module(f"{PACKAGE}.{program.home(name)}"), name)
        for n in ARGUMENTS:
            tracer.call = f"{name}({n})"
            with contextlib.suppress(Exception):
                case(n)


def execute(program: Program, folder: Path, paths: list[str]) -> Execution:
    """The program's files are in `folder` already."""
    tracer = Tracer(folder, paths)
    sys.path.insert(0, str(folder))
    importlib.invalidate_caches()
    # A collection would run the `finally` clauses of abandoned generators at a moment that differs from run to run.
    gc.disable()
    sys.settrace(tracer)
    try:
        run_cases(program, tracer)
    finally:
        sys.settrace(None)
        gc.enable()
        sys.path.remove(str(folder))
        for module in [name for name in sys.modules if name.partition(".")[0] == PACKAGE]:
            del sys.modules[module]
    if tracer.ill_typed:
        raise IllTyped from tracer.ill_typed
    return tracer.execution
