"""Code that uses libraries and frameworks, against its labels. A class is shown unless its escape is `incidental`."""

import ast
import math
import re
import statistics
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from .answers import Figures, Json, Project, note, public, rows, shown
from .packages import environment, sources

NO_FAULT = ("potentially-aborted", "overreaching-handler")


def definitions(file: Path) -> Iterator[tuple[int, int, int]]:
    """The first line, the `def` line and the last line of each function, outer ones first."""
    for node in ast.walk(ast.parse(file.read_text())):
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
            yield min(part.lineno for part in [node, *node.decorator_list]), node.lineno, node.end_lineno or 0


def labelled(folder: Path, key: str) -> Iterator[tuple[str, int, dict[str, str]]]:
    """Each function under a `# key:` comment, with all the labels above it."""
    for file in sorted(folder.rglob("*.py")):
        lines = file.read_text().splitlines()
        for first, line, _ in definitions(file):
            labels = {}
            while label := re.fullmatch(r"\s*# (\w+):(.*)", lines[first - 2]):
                labels[label[1]] = label[2].strip()
                first -= 1
            if key in labels:
                yield file.relative_to(folder).as_posix(), line, labels


def classes(label: str) -> set[str]:
    return {public(name) for name in label.replace(",", " ").split()}


def calls(binary: Path, folder: Path) -> Figures:
    """Functions that call libraries, against `# raises:` and `# never:`."""
    found = Project(binary, folder, environment(folder / "requirements.txt")).functions("app")
    tally: Counter[str] = Counter()
    sizes = []
    for path, line, labels in labelled(folder, "raises"):
        where, escapes = f"{path}:{line}", found[path, line].get("decorated", found[path, line])["escapes"]
        seen, never, names = classes(labels["raises"]), classes(labels.get("never", "")), shown(escapes)
        unresolved = {e["name"] for e in escapes if e["kind"] == "unknown" and e["origin"]["path"].startswith("app/")}
        sizes.append(len(names))
        tally.update(seen=len(seen), missed=note("missed", where, seen - names))
        tally.update(never=len(never), false=note("cannot leave", where, never & names))
        tally.update(unresolved=bool(note("unresolved", where, unresolved)), free=bool(seen and not escapes))
    return {
        "shown": 1 - tally["missed"] / tally["seen"],
        "wrongly_free": tally["free"],
        "median_shown": statistics.median(sizes),
        "most_shown": max(sizes),
        "never_shown": tally["false"] / tally["never"],
        "unresolved": tally["unresolved"] / len(sizes),
    }


def frameworks(binary: Path, folder: Path) -> Figures:
    """`# shows:` is all that a function's callers are shown: the ends of the classes' names, and `?` for an unknown."""
    found = Project(binary, folder, environment(folder / "requirements.txt")).functions("app")
    tally: Counter[str] = Counter()
    for path, line, labels in labelled(folder, "shows"):
        escapes = found[path, line].get("decorated", found[path, line])["escapes"]
        names = shown(escapes) | {"?" for e in escapes if e["kind"] == "unknown" and not e.get("incidental")}
        stated = set(labels["shows"].replace(",", " ").split())
        fitting = {(end, name) for end in stated for name in names if f".{name}".endswith(f".{end}")}
        missed = note("missed", f"{path}:{line}", stated - {end for end, _ in fitting})
        extra = note("also shown", f"{path}:{line}", names - {name for _, name in fitting})
        tally.update(functions=1, wrong=bool(missed or extra))
    return {name: tally[name] for name in ("functions", "wrong")}


def wagtail(binary: Path, folder: Path) -> Figures:
    """How many classes the functions of an application's views show."""
    project = Project(binary, sources(folder / "requirements.txt"), environment(folder / "dependencies.txt"))
    sizes = sorted(len(shown(it["escapes"])) for it in project.functions("wagtail/admin/views/pages").values())
    return {
        "functions": len(sizes),
        "median_shown": statistics.median(sizes),
        "ninetieth_shown": sizes[math.ceil(0.9 * len(sizes)) - 1],
        "most_shown": sizes[-1],
    }


def precision(binary: Path, folder: Path) -> Figures:
    """(Function, class) pairs that were once reported: the true ones stay shown, and the others go."""
    project = Project(binary, sources(folder / "requirements.txt"), environment())
    pairs = rows(folder / "pairs.jsonl")
    found: dict[tuple[str, int], Json] = {}
    for package in sorted({row["path"].split("/")[0] for row in pairs}):
        found |= project.functions(package)
    kept: Counter[bool] = Counter()
    for row in pairs:
        is_true = row["label"] == "TRUE"
        is_shown = public(row["exception"]) in shown(found[row["path"], row["line"]]["escapes"])
        kept[is_true] += is_shown
        if is_shown != is_true:
            fault = "lost" if is_true else row["label"]
            print(f"{row['path']}:{row['line']}: {fault} {row['exception']}: {row['why']}")
    true = sum(row["label"] == "TRUE" for row in pairs)
    return {"precision": kept[True] / max(kept.total(), 1), "true_kept": kept[True] / true}


def bugs(binary: Path, folder: Path) -> Figures:
    """A bug is caught by a diagnostic in the function that holds its line. One anywhere else is false."""
    reported = Project(binary, folder, environment(folder / "requirements.txt")).diagnostics(".", "--hints")
    tally: Counter[str] = Counter()
    for file in sorted(folder.glob("*.py")):
        rest = [d for d in reported if d["path"] == file.name and d["code"] not in NO_FAULT]
        for number, line in enumerate(file.read_text().splitlines(), 1):
            if bug := re.search(r"# bug: (\S+)", line):
                around = ((first, last) for first, _, last in definitions(file) if first <= number <= last)
                first, last = next(around, (number, number))
                inside = [d for d in rest if first <= d["start"]["line"] <= last]
                rest = [d for d in rest if d not in inside]
                warned = any(d["severity"] != "hint" for d in inside)
                tally.update(bugs=1, warned=warned, warned_or_hinted=bool(inside))
                print(f"{file.name}:{number}: {bug[1]}:", ", ".join(d["code"] for d in inside) or "MISSED")
        for d in rest:
            tally["false_hints" if d["severity"] == "hint" else "false_warnings"] += 1
            print(f"{file.name}:{d['start']['line']}: FALSE {d['severity']} {d['code']}")
    return {name: tally[name] for name in ("bugs", "warned", "warned_or_hinted", "false_warnings", "false_hints")}


def entries(binary: Path, folder: Path) -> Figures:
    """`audit`, against `# entry:`, `# crashes:` and `# handled:`."""
    python = environment(folder / "requirements.txt")
    tally: Counter[str] = Counter()
    for app in sorted(path for path in folder.iterdir() if path.is_dir() and not path.name.startswith("_")):
        audited = Project(binary, app, python).ask("audit")["entries"]
        own = {
            package.parent.name for package in app.rglob("__init__.py") if package.parent.parent in (app, app / "src")
        }
        for path, line, labels in labelled(app, "entry"):
            where = f"{app.name}/{path}:{line}"
            mine = [entry for entry in audited if (entry["path"], entry["anchor"]["line"]) == (path, line)]
            crashes, handled = (shown(e for entry in mine for e in entry[key]) for key in ("crashes", "handled"))
            true_crashes, true_handled = classes(labels["crashes"]), classes(labels["handled"])
            unlisted = crashes - true_crashes - true_handled
            false_own = {name for name in unlisted if name.split(".")[0] in own}
            tally.update(entries=1, lost=note("not found", where, set() if mine else {labels["entry"]}))
            if not labels["entry"].startswith("command"):
                method, route = labels["entry"].split(" ", 1)
                is_right = any(e.get("route") == route and method in (e["methods"] or [method]) for e in mine)
                tally.update(routes=1, wrong_routes=note("route", where, set() if is_right else {labels["entry"]}))
            tally.update(crashes=len(true_crashes), missed=note("crash missed", where, true_crashes - crashes))
            tally.update(handled=len(true_handled), unnamed=note("handled, not named", where, true_handled - handled))
            tally.update(as_crash=note("handled, not a crash", where, crashes & true_handled - true_crashes))
            tally.update(false_own=note("cannot crash it", where, false_own), unlisted=len(unlisted))
    return {
        "found": 1 - tally["lost"] / tally["entries"],
        "routes_right": 1 - tally["wrong_routes"] / tally["routes"],
        "crashes_named": 1 - tally["missed"] / tally["crashes"],
        "handled_named": 1 - tally["unnamed"] / tally["handled"],
        "handled_as_crash": tally["as_crash"],
        "false_own_crashes": tally["false_own"],
        "unlisted_per_entry": tally["unlisted"] / tally["entries"],
    }
