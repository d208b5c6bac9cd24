"""The server under edits: how soon a hover reflects one, and whether memory stays level over many."""

import ast
import math
import random
import time
from argparse import Namespace
from pathlib import Path
from statistics import median

import commands
import programs
from client import Client
from harness import EXTENSIONS, Failure, write_files
from projects import DJANGO_FILE, locate
from report import Report, note

LATENCY_BAR = 1 / 20
METHODS = 100
# Django never raises it, so a hover can only have it from the edit.
RAISED = "FloatingPointError"

EDITS = 10_000
# Memory is sampled this often, and the second tenth of the run is compared with the last.
SAMPLE_EVERY = 100
LEVEL_BAR = 1.1
# At one in so many edits, a file is also added and another removed.
FILES_EVERY = 40


def methods(source: str) -> list[ast.FunctionDef]:
    """A seeded sample of the methods, in no order."""
    classes = [node for node in ast.parse(source).body if isinstance(node, ast.ClassDef)]
    found = [node for owner in classes for node in owner.body if isinstance(node, ast.FunctionDef)]
    return random.Random(0).sample(found, METHODS)


def time_edit(client: Client, method: ast.FunctionDef) -> float:
    """The seconds from sending the edit to reading the hover. It is then undone, and the file checked again."""
    first = method.body[0]
    start = min([first.lineno, *(decorator.lineno for decorator in getattr(first, "decorator_list", []))]) - 1
    line = start if ast.get_docstring(method) is None else first.end_lineno or start
    name = (method.lineno - 1, method.col_offset + len("def "))
    indent = " " * first.col_offset
    began = time.perf_counter()
    client.replace_lines(line, line, f"{indent}if id(0) == 1:\n{indent}    raise {RAISED}\n")
    hover = client.hover(*name)
    seconds = time.perf_counter() - began
    client.replace_lines(line, line + 2, "")
    if RAISED not in hover or RAISED in client.hover(*name):
        raise Failure(f"the hover on {method.name}, line {method.lineno}, does not follow the edit: {hover[:300]}")
    client.await_diagnostics()
    return seconds


def latency(options: Namespace, report: Report) -> None:
    folder = locate("django", options.installed)
    document = folder / DJANGO_FILE
    check = median(commands.run_ours("check", "django", folder, options).wall for _ in range(options.rounds))
    with Client(options.binary, folder, document, "python", options.timeout) as client:
        times = sorted(time_edit(client, method) for method in methods(document.read_text("utf-8")))
    slow = times[math.ceil(0.95 * len(times)) - 1]
    note(f"An edit and a hover: median {median(times) * 1000:.0f} ms, 95th percentile {slow * 1000:.0f} ms")
    title = "django: an edit and a hover, against `check`"
    report.ratios(title, wall=report.judge(title, slow / check, LATENCY_BAR))


def replace_other_file(client: Client, folder: Path, count: int) -> None:
    new, old = (folder / f"other{number}.py" for number in (count, count - FILES_EVERY))
    new.write_text(f"import edited\ndef g{count}():\n    edited.last({count})\n", encoding="utf-8")
    old.unlink(missing_ok=True)
    changes = [{"uri": new.as_uri(), "type": 1}, {"uri": old.as_uri(), "type": 3}]
    client.send("workspace/didChangeWatchedFiles", {"changes": changes})


def memory(options: Namespace, report: Report) -> None:
    for language in options.languages:
        edited = programs.EDITED[language]
        name = f"edited.{EXTENSIONS[language]}"
        folder = write_files(options.scratch / f"memory-{language}", {name: edited.text(0)})
        title, samples = f"Late against early in {EDITS:,} edits: {language}", []
        try:
            with Client(options.binary, folder, folder / name, language, options.timeout) as client:
                for count in range(1, EDITS + 1):
                    client.replace_lines(0, edited.text(count - 1).count("\n") + 1, edited.text(count))
                    if language == "python" and count % FILES_EVERY == 0:
                        replace_other_file(client, folder, count)
                    if edited.name(count) not in (hover := client.hover(*edited.cursor())):
                        raise Failure(f"the hover does not follow edit {count}: {hover[:300]}")
                    if count % SAMPLE_EVERY == 0:
                        client.await_diagnostics()
                        samples.append(client.resident_mib())
        except Failure as failure:
            report.fail(title, failure)
            continue
        tenth = len(samples) // 10
        early, late = median(samples[tenth : 2 * tenth]), median(samples[-tenth:])
        note(f"{title}: {early:.1f} → {late:.1f} MiB")
        report.ratios(title, mib=report.judge(title, late / early, LEVEL_BAR))
