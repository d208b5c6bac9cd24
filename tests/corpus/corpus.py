"""Checks a pinned corpus of real packages, and reports what each rule finds and what changed against the recorded run.

Exits with 1 if a check fails or the warnings differ from the recorded ones.
"""

from __future__ import annotations

import argparse
import csv
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
SETS = ("tuning", "held-out")
RECORDED = HERE / "recorded.tsv"
PYTHON = "3.12"
# Hints that describe code, and find no fault in it.
NO_FAULT = ("potentially-aborted", "overreaching-handler")


class Finding(NamedTuple):
    package: str
    place: str
    code: str
    severity: str


def pins(name: str) -> list[str]:
    return [line for line in (HERE / f"{name}.txt").read_text().splitlines() if line and not line.startswith("#")]


def install(cache: Path) -> Path:
    """One environment with every package, in which each finds the others. Only wheels are taken, so no code is run."""
    wanted = [pin for name in (*SETS, "libraries") for pin in pins(name)]
    home = cache / hashlib.sha1(" ".join(wanted).encode()).hexdigest()[:10]
    site = home / "environment" / "lib" / f"python{PYTHON}" / "site-packages"
    if not (home / "complete").exists():
        shutil.rmtree(home, ignore_errors=True)
        pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--no-compile", "--root-user-action=ignore"]
        wheels = ["--only-binary=:all:", "--python-version", PYTHON, "--ignore-requires-python"]
        subprocess.run([*pip, *wheels, "--target", site, *wanted], check=True)
        (home / "complete").touch()
    base = Path(os.path.realpath(sys.executable)).parent
    (home / "environment" / "pyvenv.cfg").write_text(f"home = {base}\nversion = {PYTHON}.0\n")
    return site


def lay_out(site: Path, package: str) -> Path:
    """A project folder with the package's own Python files."""
    folder = site.parents[3] / "projects" / package
    if not folder.exists():
        partial = folder.with_name(f"{package}.partial")
        shutil.rmtree(partial, ignore_errors=True)
        info = next(
            it for it in site.glob("*.dist-info") if re.sub("[_.]", "-", it.name.split("-")[0].lower()) == package
        )
        for name, *_ in csv.reader((info / "RECORD").read_text().splitlines()):
            if name.endswith((".py", ".pyi")) and not name.startswith("..") and (site / name).exists():
                (partial / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(site / name, partial / name)
        partial.rename(folder)
    return folder


def check(binary: Path, site: Path, folder: Path, hints: bool) -> dict[Finding, str] | None:
    """Each finding with its message, or `None` if the check failed."""
    options = ["--hints", *(f"--severity={code}=off" for code in NO_FAULT)] if hints else []
    command = [binary, "check", ".", "--format", "json", "--python", site.parents[2], *options]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode not in (0, 1):
        print(f"{folder.name}: the check ended with status {done.returncode}\n{done.stderr}", file=sys.stderr)
        return None
    return {
        Finding(folder.name, f"{it['path']}:{it['start']['line']}", it["code"], it["severity"]): it["message"]
        for it in json.loads(done.stdout)["diagnostics"]
    }


def read_labels() -> dict[Finding, str]:
    rows = (line.split("\t") for line in RECORDED.read_text().splitlines())
    return {Finding(*row[:4]): row[4] for row in rows}


def print_table(title: str, found: list[Finding], labels: dict[Finding, str]) -> None:
    print(f"\n{title}\n{'':32}{'found':>7}{'true':>7}{'false':>7}{'unread':>7}")
    for code, severity in sorted({(it.code, it.severity) for it in found}):
        tally = Counter(labels.get(it, "unread") for it in found if (it.code, it.severity) == (code, severity))
        name = f"{code} (hint)" if severity == "hint" else code
        print(f"{name:32}{sum(tally.values()):7}{tally['true']:7}{tally['false']:7}{tally['unread']:7}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("names", nargs="*", metavar="NAME", help="a package, `tuning` or `held-out`; by default all")
    parser.add_argument("--hints", action="store_true", help="count hints too; they are not recorded")
    parser.add_argument("--record", action="store_true", help="make this the recorded run, keeping the labels")
    parser.add_argument("--cache", type=Path, default=Path(tempfile.gettempdir()) / "jumpscope-corpus")
    arguments = parser.parse_args()
    sets = {name: [pin.split("==")[0] for pin in pins(name)] for name in SETS}
    if unknown := set(arguments.names).difference(SETS, *sets.values()):
        parser.error(f"not in the corpus: {', '.join(sorted(unknown))}")
    site, labels = install(arguments.cache.resolve()), read_labels()
    found: dict[Finding, str] = {}
    checked, has_failed = set(), False
    for name, packages in sets.items():
        chosen = [it for it in packages if not arguments.names or {name, it} & set(arguments.names)]
        lines = 0
        for package in chosen:
            folder = lay_out(site, package)
            findings = check(arguments.binary.resolve(), site, folder, arguments.hints)
            has_failed |= findings is None
            if findings is not None:
                checked.add(package)
                found.update(findings)
                lines += sum(file.read_bytes().count(b"\n") for file in folder.rglob("*.py") if file.is_file())
        if chosen:
            title = f"{name}: {len(checked.intersection(chosen))} packages, {lines:,} lines"
            print_table(title, [it for it in found if it.package in chosen], labels)
    warnings = {it for it in found if it.severity != "hint"}
    new, gone = warnings - labels.keys(), {it for it in labels if it.package in checked} - warnings
    print(f"\n{len(new)} new and {len(gone)} gone against the recorded run")
    for it in sorted(new):
        print(f"+ {it.package} {it.place} {it.code}: {found[it]}")
    for it in sorted(gone):
        print(f"- {it.package} {it.place} {it.code} ({labels[it]})")
    for it in sorted(found.keys() - warnings):
        print(f"? {it.package} {it.place} {it.code}: {found[it]}")
    if arguments.record:
        kept = sorted((labels.keys() - gone) | new)
        RECORDED.write_text("".join("\t".join((*it, labels.get(it, "unread"))) + "\n" for it in kept))
    return int(has_failed or (bool(new or gone) and not arguments.record))


if __name__ == "__main__":
    sys.exit(main())
