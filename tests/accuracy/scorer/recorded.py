"""Real packages, against what `observe.py` recorded while they ran their own tests."""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from .answers import (
    DEAD_CODE_CODES,
    DEAD_HANDLER_CODES,
    Figures,
    Json,
    Project,
    listed,
    names,
    note,
    public,
    raises,
    rows,
    shown,
)
from .packages import environment, sources


def project_of(binary: Path, folder: Path) -> Project:
    return Project(binary, sources(folder / "requirements.txt"), environment())


def observed(binary: Path, folder: Path) -> Figures:
    """How much of what left a function is named, and how much else is."""
    project = project_of(binary, folder)
    tally: Counter[str] = Counter()
    for table in sorted(folder.glob("*.jsonl")):
        found = project.functions(table.stem)
        for function in found.values():
            escapes = raises(function["escapes"])
            own = [e for e in escapes if not e.get("implicit") and e["origin"]["path"].startswith(table.stem + "/")]
            tally.update(functions=1, own_pairs=len(names(own)), pairs=len(names(escapes)))
            tally["unknown"] += any(escape["kind"] == "unknown" for escape in function["escapes"])
            tally["free"] += function["verdict"] == "abortion-free"
        for row in rows(table):
            function, name = found[row["path"], row["line"]], {row["exception"]}
            where = f"{row['path']}:{row['line']} by {' > '.join(row['chain'])}"
            if function["verdict"] == "abortion-free":
                tally.update(wrongly_free=note("wrongly abortion-free", where, name))
            if row["origin"] == "raise":
                tally.update(seen=1, missed=note("missed", where, name - names(raises(function["escapes"]))))
    return {
        "seen": tally["seen"],
        "recall": 1 - tally["missed"] / tally["seen"],
        "wrongly_free": tally["wrongly_free"],
        "own_pairs": tally["own_pairs"],
        "classes_per_function": tally["pairs"] / tally["functions"],
        "with_unknown": tally["unknown"] / tally["functions"],
        "free": tally["free"] / tally["functions"],
    }


def shown_observed(binary: Path, folder: Path) -> Figures:
    """Whether what left a function is shown, or folded away as incidental."""
    project = project_of(binary, folder)
    tally: Counter[str] = Counter()
    for table in sorted(folder.glob("*.jsonl")):
        found = project.functions(table.stem)
        for row in rows(table):
            where, name = f"{row['path']}:{row['line']}", {public(row["exception"])}
            escapes = found[row["path"], row["line"]]["escapes"]
            tally.update(free=note("wrongly abortion-free", where, set() if escapes else name))
            if row["origin"] == "raise":
                tally.update(seen=1, missed=note("missed", where, name - listed(escapes)))
                tally.update(folded=note("folded away", where, name & listed(escapes) - shown(escapes)))
    return {
        "listed": 1 - tally["missed"] / tally["seen"],
        "shown": 1 - (tally["missed"] + tally["folded"]) / tally["seen"],
        "wrongly_free": tally["free"],
    }


def lines_of(ranges: str) -> Iterator[int]:
    """`"1-3 7"` is 1, 2, 3 and 7."""
    for part in ranges.split():
        first, _, last = part.partition("-")
        yield from range(int(first), int(last or first) + 1)


def contradiction(diagnostic: Json, lines: Iterable[int], handlers: list[Json]) -> str | None:
    """What a file's recording holds against a diagnostic that calls code dead."""
    first, last = diagnostic["start"]["line"], diagnostic["end"]["line"]
    if diagnostic["code"] in DEAD_HANDLER_CODES:
        received = (h["received"] for h in handlers if h["line"] <= first < h["body"])
        return next((f"it received {', '.join(classes)}" for classes in received), None)
    return next((f"line {line} ran" for line in lines if first <= line <= last), None)


def contradictions(binary: Path, folder: Path) -> Figures:
    """No handler that received an exception, and no line that ran, is called dead."""
    project = project_of(binary, folder)
    tally: Counter[str] = Counter()
    for table in sorted(folder.glob("ran/*.jsonl")):
        files = {row["path"]: row for row in rows(table)}
        for ran in files.values():
            tally.update(handlers=len(ran["handlers"]), lines=len(list(lines_of(ran["lines"]))))
        for diagnostic in project.diagnostics(table.stem):
            path, code = diagnostic["path"], diagnostic["code"]
            ran = files.get(path, {"lines": "", "handlers": []})
            tally["warnings"] += code in DEAD_CODE_CODES
            if code in DEAD_CODE_CODES and (fact := contradiction(diagnostic, lines_of(ran["lines"]), ran["handlers"])):
                tally["contradicted"] += 1
                print(f"{path}:{diagnostic['start']['line']}: {code}, but {fact}")
    return {name: tally[name] for name in ("handlers", "lines", "warnings", "contradicted")}
