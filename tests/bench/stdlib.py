"""Checks and classifies the running CPython's standard library, and compares the functions found with `ast`'s."""

import argparse
import ast
import json
import subprocess
import sys
import sysconfig
import tempfile
import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Optional

from harness import Failure, find_binary, isolate

LIBRARY = Path(sysconfig.get_path("stdlib")).resolve()
# How many functions there are of each name on each line.
Functions = Counter[tuple[str, int]]


def functions_of(path: Path) -> Optional[Functions]:
    """`None` if Python cannot parse the file."""
    try:
        tree = ast.parse(path.read_bytes())
    except (SyntaxError, ValueError):
        return None
    kinds = (ast.FunctionDef, ast.AsyncFunctionDef)
    return Counter((node.name, node.lineno) for node in ast.walk(tree) if isinstance(node, kinds))


def output_of(command: list[str], expected: dict[Path, Optional[Functions]]) -> Iterator[bytes]:
    """The lines that a command prints for all the files. Only those that Python refuses may be unreadable."""
    names = [str(path.relative_to(LIBRARY)) for path in expected]
    with tempfile.TemporaryFile("w+", errors="replace") as errors:
        with subprocess.Popen([*command, *names], cwd=LIBRARY, stdout=subprocess.PIPE, stderr=errors) as process:
            assert process.stdout is not None
            yield from process.stdout
        errors.seek(0)
        refused = [name for name, functions in zip(names, expected.values()) if functions is None]
        for line in errors:
            is_excused = not line.startswith("error") or any(name in line for name in refused)
            if "internal error" in line or "panicked" in line or not is_excused:
                raise Failure(f"{command[1]}: {line}")
    if process.returncode not in (0, 1, 2):
        raise Failure(f"{command[1]} ended with status {process.returncode}")


def check(binary: str, expected: dict[Path, Optional[Functions]]) -> None:
    found = json.loads(b"".join(output_of([binary, "check", "--format", "json"], expected)))["diagnostics"]
    print(f"check: {dict(Counter(diagnostic['code'] for diagnostic in found).most_common())}")
    for diagnostic in found:
        if diagnostic["code"] == "limit-exceeded":
            raise Failure(f"{diagnostic['path']}: {diagnostic['message']}")


def classify(binary: str, expected: dict[Path, Optional[Functions]]) -> None:
    found: dict[Path, Functions] = {}
    # The whole is too large to hold, but each file has a line of its own.
    for line in output_of([binary, "classify", "--kind", "function", "--format", "json"], expected):
        if line.startswith(b'{"path"'):
            file = json.JSONDecoder().raw_decode(line.decode())[0]
            names = ((it["name"].rpartition(".")[2], it["anchor"]["line"]) for it in file["constructs"])
            found[LIBRARY / file["path"]] = Counter(names)
    parsed = {path: functions for path, functions in expected.items() if functions is not None}
    for path, functions in parsed.items():
        if path not in found:
            raise Failure(f"{path} is not listed")
        if found[path] != functions:
            raise Failure(f"{path} lacks {list(functions - found[path])}, and has {list(found[path] - functions)}")
    total = sum(sum(functions.values()) for functions in parsed.values())
    print(f"classify: the same {total:,} functions as `ast`, in the {len(parsed):,} files that it parses")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", default=["."], metavar="FOLDER", help="only these, such as json")
    folders, binary = parser.parse_args().folders, find_binary()
    warnings.simplefilter("ignore")
    paths = sorted(path for folder in folders for path in (LIBRARY / folder).rglob("*.py"))
    expected = {path: functions_of(path) for path in paths if "site-packages" not in path.relative_to(LIBRARY).parts}
    print(f"{len(expected):,} files of Python {sys.version.split()[0]}", flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        isolate(Path(scratch))
        try:
            check(binary, expected)
            classify(binary, expected)
        except Failure as failure:
            print(f"failed: {failure}")
            return 1
    return 0 if expected else 1


if __name__ == "__main__":
    sys.exit(main())
