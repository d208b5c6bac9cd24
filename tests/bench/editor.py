"""Keys and the first answer, in the servers of Jumpscope and of each peer. Linux only."""

from __future__ import annotations

import ast
import contextlib
import ctypes
import queue
import subprocess
import time
from argparse import Namespace
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TypeVar

from client import Connection, Message, span
from harness import Failure, TooSlow, write_files
from launch import WALL_SECONDS_PER_SECOND
from projects import DJANGO_FILE, PEERS, locate, peer_program
from report import Cost, Report, amount, medians, note

OURS = "jumpscope"
SUBCOMMANDS = {OURS: "serve", "ty": "server", "pyrefly": "lsp"}
SCREEN_LINES = 60
# A server is idle once it has used next to nothing for longer than it delays any work.
IDLE_WALL, IDLE_CPU = 0.8, 0.002
KEY_BARS = {"cpu": 0.5}
PAUSE_BARS = {"cpu": 5}
FIRST_BARS = {"wall": 1.0}
# The hover is on the function that the last line calls.
SMALL_FILES = {
    "pandas": ("import pandas as pd\n\n\ndef load(path: str):\n    return pd.read_csv(path).dropna()\n", "read_csv"),
    "SQLAlchemy": (
        "import sqlalchemy as sa\n\n\ndef count(url: str):\n"
        "    with sa.create_engine(url).connect() as connection:\n"
        '        return connection.execute(sa.text("select 1")).scalar_one()\n',
        "execute",
    ),
}
T = TypeVar("T")


class Editor(Connection):
    """A client that asks for diagnostics, so that it knows when any server has given them."""

    CAPABILITIES = {
        "textDocument": {"diagnostic": {}, "inlayHint": {}, "codeLens": {}, "hover": {"contentFormat": ["markdown"]}},
        "workspace": {feature: {"refreshSupport": True} for feature in ("diagnostics", "inlayHint", "codeLens")},
    }
    LOG = subprocess.DEVNULL

    def __init__(self, tool: str, folder: Path, document: Path, options: Namespace) -> None:
        program = options.binary if tool == OURS else peer_program(tool, options.installed)
        super().__init__([program, SUBCOMMANDS[tool]], folder, document, "python", options.timeout)
        self.clock = ctypes.c_int()
        if ctypes.CDLL(None).clock_getcpuclockid(self.server.pid, ctypes.byref(self.clock)):
            raise self.ended()

    def spent(self) -> Cost:
        """Since the server's start."""
        cpu, wall = time.clock_gettime(self.clock.value), time.perf_counter() - self.started
        for line in Path(f"/proc/{self.server.pid}/status").read_text().splitlines():
            if line.startswith("VmHWM:"):
                return {"cpu": cpu, "wall": wall, "mib": int(line.split()[1]) / 1024}
        raise self.ended()

    def problems(self) -> list[Message]:
        return self.request("textDocument/diagnostic", {"textDocument": {"uri": self.uri}})["items"]

    def refresh(self, line: int) -> int:
        """Asks for all that is on the screen around a line, and counts the diagnostics."""
        document, count = {"textDocument": {"uri": self.uri}}, len(self.problems())
        top = max(line - SCREEN_LINES // 2, 0)
        self.request("textDocument/inlayHint", {**document, "range": span((top, 0), (top + SCREEN_LINES, 0))})
        if "codeLensProvider" in self.offers:
            self.request("textDocument/codeLens", document)
        return count

    def rest(self) -> float:
        """Waits until the server is idle, and gives the processor time that it used until then."""
        first = last = self.spent()
        while last["wall"] - first["wall"] < self.seconds * WALL_SECONDS_PER_SECOND:
            with contextlib.suppress(queue.Empty):
                while True:
                    self.receive(IDLE_WALL)
            before, last = last, self.spent()
            if self.state != "indexing" and last["cpu"] - before["cpu"] < IDLE_CPU:
                return last["cpu"] - first["cpu"]
        raise TooSlow(self.seconds)


@dataclass
class Place:
    """Text to type on a new line, which goes before `line`."""

    title: str
    line: int
    indent: int
    text: str


def places(source: str) -> list[Place]:
    module = ast.parse(source)
    after_imports = max(node.end_lineno for node in module.body if isinstance(node, (ast.Import, ast.ImportFrom)))
    definitions = [node for node in module.body if isinstance(node, (ast.ClassDef, ast.FunctionDef))]
    definition = definitions[len(definitions) // 2]
    above = (definition.decorator_list or [definition])[0].lineno - 1
    bodies = {node.lineno: node.body for node in ast.walk(module) if isinstance(node, ast.FunctionDef)}
    long = [body for _, body in sorted(bodies.items()) if len(body) >= 4]
    second = long[len(long) // 2][1]
    return [
        Place("a statement", second.lineno - 1, second.col_offset, 'size = int(str("12"))'),
        Place("a new function", above, 0, "def f(x):\n    return int(x)"),
        Place("an import", after_imports, 0, "import json"),
        Place("a constant", after_imports, 0, "LIMIT = 50"),
    ]


def keys(place: Place) -> list[tuple[tuple[int, int], str]]:
    """Where each key inserts what, in an editor that indents, and closes brackets and quotes as they open."""
    edits = []
    line, column, closing = place.line, place.indent, ""
    for key in place.text.replace("\n    ", "\n"):
        if closing.startswith(key):
            closing = closing[1:]
        else:
            added = {"(": ")", '"': '"', "\n": "    "}.get(key, "")
            edits.append(((line, column), key + added))
            closing = added.strip() + closing
        line, column = (line + 1, 4) if key == "\n" else (line, column + 1)
    return edits


def type_at(editor: Editor, place: Place) -> tuple[Cost, Cost]:
    """The mean cost of a key, and that of the pause after the last. The text is then taken out again."""
    editor.replace_lines(place.line, place.line, " " * place.indent + "\n")
    editor.refresh(place.line)
    editor.rest()
    edits, counts, before = keys(place), set(), editor.spent()
    for cursor, text in edits:
        editor.replace(cursor, cursor, text)
        counts.add(editor.refresh(place.line))
    after = editor.spent()
    pause = editor.rest()
    # Each text is a syntax error at some point, and at its end is none.
    if len(counts) == 1:
        raise Failure(f"the diagnostics do not follow the keys of {place.title}")
    editor.replace_lines(place.line, place.line + place.text.count("\n") + 1, "")
    return {measure: (after[measure] - before[measure]) / len(edits) for measure in ("cpu", "wall")}, {"cpu": pause}


def on_each_server(title: str, work: Callable[[str], T], report: Report) -> tuple[T | None, dict[str, T]]:
    """Jumpscope's result, and those of the peers. One that fails is reported and left out."""
    results = {}
    for tool in SUBCOMMANDS:
        try:
            results[tool] = work(tool)
        except Failure as failure:
            report.fail(f"{title}, in {tool}", failure)
    return results.pop(OURS, None), results


def typing(options: Namespace, report: Report) -> None:
    folder = locate("django", options.installed)
    chosen = places((folder / DJANGO_FILE).read_text(encoding="utf-8"))

    def type_everywhere(tool: str) -> list[tuple[Cost, Cost]]:
        with Editor(tool, folder, folder / DJANGO_FILE, options) as editor:
            editor.refresh(0)
            costs = [type_at(editor, place) for place in chosen]
        each = ", ".join(f"{amount('cpu', key['cpu'])} then {amount('cpu', pause['cpu'])}" for key, pause in costs)
        note(f"A key and the pause at each place, in {tool}: {each}")
        return costs

    ours, peers = on_each_server("django: typing", type_everywhere, report)
    for number, place in enumerate(chosen if ours else []):
        key, pause = ours[number]
        their_keys = {peer: costs[number][0] for peer, costs in peers.items()}
        report.compare(f"django: a key in {place.title}", key, their_keys, KEY_BARS)
        report.compare("django: the pause after it, against one key", pause, their_keys, PAUSE_BARS)


def first_answer(tool: str, document: Path, callee: str, options: Namespace) -> Cost:
    """From the server's start to Jumpscope's hover, or to a peer's diagnostics."""
    lines = document.read_text(encoding="utf-8").splitlines()
    with Editor(tool, document.parent, document, options) as editor:
        if tool in PEERS:
            if unresolved := [found for found in editor.problems() if "import" in str(found.get("code"))]:
                raise Failure(unresolved[0]["message"])
        elif "Error" not in (hover := editor.hover(len(lines) - 1, lines[-1].index(callee))):
            raise Failure(f"the hover names no exception: {hover[:300]}")
        return editor.spent()


def first(options: Namespace, report: Report) -> None:
    environment = locate("libraries", options.installed) / ".venv"

    def typical(document: Path, callee: str, tool: str) -> Cost:
        first_answer(tool, document, callee, options)  # Brings the library into the page cache.
        return medians([first_answer(tool, document, callee, options) for _ in range(options.rounds)])

    for library, (text, callee) in SMALL_FILES.items():
        folder = write_files(options.scratch / f"first-{library}", {"small.py": text})
        (folder / ".venv").symlink_to(environment)
        title = f"{library}: the first hover, against the first diagnostics"
        ours, peers = on_each_server(title, partial(typical, folder / "small.py", callee), report)
        if ours:
            report.compare(title, ours, peers, FIRST_BARS)
