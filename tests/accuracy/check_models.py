#!/usr/bin/env python3
"""Checks library models against the Python that runs this script, and its packages. It needs a POSIX system.

Each `raise` of a class needs a comment with a line of Python, its trigger, which must raise that class. Each public
name must exist, each exception class must have the printed name and the bases that its model gives it, and a version
that a model states must be the installed one.
"""

from __future__ import annotations

import argparse
import json
import os
import sys
import tempfile
import traceback
import warnings
from collections import Counter
from pathlib import Path
from typing import IO

from models.model import Model, load
from models.names import checked_versions, pins, wrong_names, wrong_versions
from models.raises import stay_on_loopback, tools_for, wrong_raises

BUILT_IN = Path(__file__).resolve().parents[2] / "analysis" / "models"


def is_standard(top: str, own: list[Model]) -> bool:
    return top in sys.stdlib_module_names or bool(own[0].header("since"))


def is_too_new(own: list[Model]) -> bool:
    since = own[0].header("since")
    return bool(since) and sys.version_info < tuple(map(int, since.split(".")))


def check_package(top: str, models: dict[str, list[Model]]) -> Counter[str]:
    own = models[top]
    counts = Counter(models=len(own))
    needs_pin = own[0].path.is_relative_to(BUILT_IN) and not is_standard(top, own)
    faults = [(own[0], *fault) for fault in wrong_versions(own[0], needs_pin)]
    tools = tools_for(top)
    for model in own:
        faults += [(model, *it) for it in [*wrong_names(model, counts), *wrong_raises(model, models, tools, counts)]]
    print("".join(f"{model.path}:{line}: {fault}\n" for model, line, fault in faults), end="", flush=True)
    return counts + Counter(wrong=len(faults))


def check_packages(tops: list[str], models: dict[str, list[Model]]) -> Counter[str]:
    """Each package is imported in a process of its own, as many at a time as there are cores."""
    counts: Counter[str] = Counter()
    running: dict[int, tuple[str, IO[str]]] = {}

    def finish_one() -> None:
        top, report = running.pop(os.wait()[0])
        with report:
            report.seek(0)
            if not (text := report.read()):
                print(f"{top} could not be checked", flush=True)
            counts.update(json.loads(text) if text else {"wrong": 1})

    for top in tops:
        if len(running) >= (os.cpu_count() or 1):
            finish_one()
        report = tempfile.TemporaryFile("w+")
        if (child := os.fork()) == 0:
            try:
                print(json.dumps(check_package(top, models)), file=report, flush=True)
            except BaseException:
                traceback.print_exc()
            finally:
                os._exit(0)
        running[child] = top, report
    while running:
        finish_one()
    return counts


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "folder", nargs="?", type=Path, default=BUILT_IN, help="the models (default: the built-in ones)"
    )
    parser.add_argument("--only", nargs="+", metavar="PACKAGE", help="check only these top packages")
    parser.add_argument("--standard", action="store_true", help="check only the standard library's models")
    parser.add_argument("--pinned-in", type=Path, metavar="FILE", help="check only what states a version in this file")
    options = parser.parse_args()
    given = load(options.folder.resolve())
    if unknown := set(options.only or []) - set(given):
        parser.error(f"no model of {', '.join(sorted(unknown))} in {options.folder}")
    tops = [top for top in options.only or given if not is_too_new(given[top])]
    tops = [top for top in tops if is_standard(top, given[top]) or not options.standard]
    if options.pinned_in:
        tops = [top for top in tops if checked_versions(given[top][0]) & pins(options.pinned_in)]

    warnings.simplefilter("ignore")
    stay_on_loopback()
    counts = check_packages(tops, {**load(BUILT_IN), **given})
    wrong = counts.pop("wrong", 0)
    print(", ".join(f"{count} {what}" for what, count in counts.items()) + f": {wrong} wrong")
    return bool(tops) and wrong == 0


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
