"""Asks the binary, and reads its JSON."""

import json
import os
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = dict[str, Any]
Figures = dict[str, float]

# Each says that a statement, or a handler's body, never runs.
DEAD_HANDLER_CODES = ("dead-handler", "shadowed-handler", "mismatched-handler")
DEAD_CODE_CODES = ("unreachable-code", *DEAD_HANDLER_CODES)


class NoAnswer(Exception):
    """The binary refused the question, or crashed."""


@dataclass(frozen=True)
class Project:
    """A folder as the binary sees it, with the libraries of one environment."""

    binary: Path
    folder: Path
    python: Path

    def ask(self, *arguments: str) -> Json:
        command = [self.binary, *arguments, "--python", self.python, "--format", "json"]
        variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        done = subprocess.run(command, cwd=self.folder, env=variables, capture_output=True, text=True)
        if done.returncode not in (0, 1):
            raise NoAnswer(f"{arguments[0]} exited with {done.returncode}: {' '.join(done.stderr.split())[:300]}")
        return json.loads(done.stdout)

    def functions(self, path: str) -> dict[tuple[str, int], Json]:
        """By path and the line of the `def`."""
        files = self.ask("classify", path, "--kind", "function")["files"]
        return {(file["path"], c["anchor"]["line"]): c for file in files for c in file["constructs"]}

    def diagnostics(self, path: str, *flags: str) -> list[Json]:
        return self.ask("check", path, *flags)["diagnostics"]


def raises(escapes: Iterable[Json]) -> list[Json]:
    return [escape for escape in escapes if escape["kind"] == "raise"]


def names(escapes: Iterable[Json]) -> set[str]:
    return {escape["name"] for escape in escapes}


def public(name: str) -> str:
    """`httpx._exceptions.ReadTimeout` and `httpx.ReadTimeout` are one class."""
    *modules, last = name.split(".")
    return ".".join([*modules[:1], *(part for part in modules[1:] if not part.startswith("_")), last])


def listed(escapes: Iterable[Json]) -> set[str]:
    return {public(name) for name in names(raises(escapes))}


def shown(escapes: Iterable[Json]) -> set[str]:
    return listed(escape for escape in escapes if not escape.get("incidental"))


def printed(kind: type) -> str:
    """The name that the binary gives a class."""
    return f"{kind.__module__}.{kind.__qualname__}".removeprefix("builtins.")


def note(what: str, where: str, classes: set[str]) -> int:
    """Prints the classes if there are any, and counts them."""
    if classes:
        print(f"{where}: {what}: {', '.join(sorted(classes))}")
    return len(classes)


def rows(table: Path) -> list[Json]:
    return [json.loads(line) for line in table.read_text().splitlines()]
