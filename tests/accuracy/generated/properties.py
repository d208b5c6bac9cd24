"""Holds what a program did against what the binary says of it."""

import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from scorer.answers import DEAD_CODE_CODES, Json, NoAnswer, Project, names, raises
from scorer.packages import environment
from scorer.recorded import contradiction
from tracing import handler_rows

from .execution import Execution, Place, Raised, execute
from .program import PACKAGE, Program

# docs/limits.md: `classify` gives only so many landing places of one escape.
MOST_LANDING_PLACES = 8


@dataclass(frozen=True)
class Failure:
    """Two failures with one `kind` and `subject` are the same to the shrinker."""

    kind: str
    subject: str
    message: str


def place(position: Json) -> Place:
    return position["path"], position["line"]


def is_listed(raised: Raised, escapes: list[Json]) -> bool:
    """`raise error` may be listed under the declared class of `error`."""
    return any(
        e["name"] == raised.name or (e["name"] in raised.bases and place(e["origin"]) in raised.sites)
        for e in raises(escapes)
    )


def unlisted(execution: Execution, files: list[Json], tally: Counter[str]) -> Iterator[Failure]:
    functions = {(f["path"], c["anchor"]["line"]): c for f in files for c in f["constructs"] if c["kind"] == "function"}
    for ((path, line), raised), call in execution.left.items():
        escapes = functions[path, line]["escapes"]
        tally["left"] += 1
        if is_listed(raised, escapes):
            continue
        if any(escape["kind"] in ("unknown", "parameter") for escape in escapes):
            tally["left_only_covered"] += 1
        else:
            said = f"lists only {', '.join(sorted(names(escapes)))}" if escapes else "is called abortion-free"
            message = f"{path}:{line}: in {call}, {raised.name} left `{functions[path, line]['name']}`, which {said}"
            yield Failure("unlisted", raised.name, message)


def stands_for(escape: Json, raised: Raised) -> bool:
    """By the `raise` statement if the program has one for it, and otherwise by class."""
    if raised.sites and not raised.members:
        return place(escape["origin"]) in raised.sites
    return escape["name"] in raised.bases | raised.members


def unforeseen(execution: Execution, files: list[Json], tally: Counter[str]) -> Iterator[Failure]:
    escapes = [escape for file in files for construct in file["constructs"] for escape in construct["escapes"]]
    for (path, handler, raised), call in execution.arrived.items():
        here = path, handler.header.start
        own = [escape["lands"] for escape in raises(escapes) if stands_for(escape, raised)]
        tally["arrived"] += 1
        if any(here in map(place, lands) for lands in own):
            continue
        is_cut_short = any(len(lands) == MOST_LANDING_PLACES for lands in own)
        if is_cut_short or any(e["kind"] == "unknown" and here in map(place, e["lands"]) for e in escapes):
            tally["arrived_only_covered"] += 1
        else:
            origin = "".join(f" from {file}:{line}" for file, line in sorted(raised.sites)[:1])
            message = (
                f"{path}:{here[1]}: in {call}, this handler got {raised.name}{origin}, but is no landing place of it"
            )
            yield Failure("landing", raised.name, message)


def called_dead(execution: Execution, diagnostics: list[Json], tally: Counter[str]) -> Iterator[Failure]:
    for diagnostic in diagnostics:
        path, code = diagnostic["path"], diagnostic["code"]
        if code in DEAD_CODE_CODES:
            tally["warnings"] += 1
            if fact := contradiction(diagnostic, execution.lines[path], handler_rows(execution.received[path])):
                yield Failure("warning", code, f"{path}:{diagnostic['start']['line']}: {code}, but {fact}")


def write(files: dict[str, str], folder: Path) -> None:
    (folder / PACKAGE).mkdir(parents=True, exist_ok=True)
    for path, text in files.items():
        (folder / path).write_text(text)


def failures(binary: Path, program: Program, tally: Counter[str]) -> list[Failure]:
    """Adds to `tally` how much there was to check."""
    sources = program.files()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch).resolve()
        write(sources, folder)
        execution = execute(program, folder, list(sources))
        project = Project(binary, folder, environment())
        try:
            files, diagnostics = project.ask("classify", ".")["files"], project.diagnostics(".")
        except NoAnswer as error:
            return [Failure("crash", "", str(error))]
    return [
        *called_dead(execution, diagnostics, tally),
        *unlisted(execution, files, tally),
        *unforeseen(execution, files, tally),
    ]
