"""A cold `jumpscope check` of a large project, side by side with ty."""

import re
from argparse import Namespace
from pathlib import Path
from statistics import median

from harness import Failure, Run, Table, install, measure

TY = "1.5.0"
CORPORA = {"django": "5.1.4", "sympy": "1.13.3"}
TIME_BAR = 1.0
MEMORY_BAR = 2.0


def corpus(name: str) -> Path:
    return install(name, CORPORA[name])


def check(binary: str, name: str, folder: Path) -> Run:
    """A check that is known to have read every file of the package."""
    run = measure([binary, "check", name], folder).expect(0, 1)
    files = sum(1 for _ in (folder / name).rglob("*.py"))
    summary = run.output.decode().strip().rpartition("\n")[2]
    if not re.search(rf"\b{files} files", summary.replace(",", "")):
        raise Failure(f"{name} has {files} files, but the summary is: {summary}")
    return run


def run(options: Namespace) -> bool:
    ty = str(install("ty", TY) / "bin/ty")
    folders = {name: corpus(name) for name in CORPORA}
    table = Table(f"A cold check, against ty {TY}", "Project", "Measure", "Jumpscope", "ty", "Ratio", "Bar")
    for name, folder in folders.items():
        peer = [ty, "check", "--output-format", "concise", name]
        # An untimed run brings the files into the page cache.
        check(options.binary, name, folder)
        rounds = [(check(options.binary, name, folder), measure(peer, folder).expect(1)) for _ in range(options.rounds)]
        for title, field, unit, bar in [
            ("Wall time", "wall", "{:.2f} s", TIME_BAR),
            ("Processor time", "cpu", "{:.2f} s", None),
            ("Peak memory", "mib", "{:.0f} MiB", MEMORY_BAR),
        ]:
            ours, theirs = (median(getattr(run, field) for run in runs) for runs in zip(*rounds))
            verdict = (table.ratio(ours / theirs, bar), str(bar)) if bar else (f"{ours / theirs:.2f}", "")
            table.row(f"{name} {CORPORA[name]}", title, unit.format(ours), unit.format(theirs), *verdict)
    return table.holds
