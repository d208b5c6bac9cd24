"""Cold commands on whole projects, side by side with each peer's check of the same project."""

from __future__ import annotations

import re
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from harness import Failure, Run, measure
from projects import DJANGO_FILE, PEERS, PROJECTS, locate, peer_program
from report import Cost, Report, medians

EXPLAINED = f"{DJANGO_FILE}:639"
CLASSIFY = ["classify", "--kind", "function", "--format", "json"]
STREAMING_BAR_MIB = 1536
AUDIT_BAR = 1.0
# Enough of each line to tell that the work was done. The whole output of `classify` may not fit in memory.
LINE_BYTES = 200


@dataclass
class Work:
    title: str
    arguments: Sequence[str]
    bars: Cost
    projects: Sequence[str] = tuple(PROJECTS)


WORKS = {
    "hints": Work("`check --hints`", ["check", "--hints"], {"cpu": 0.75, "wall": 0.75, "mib": 1.25}),
    "check": Work("`check`", ["check"], {"cpu": 0.33, "wall": 0.33}),
    "audit": Work("`audit`", ["audit"], {}),
    "explain": Work("one `explain`", ["explain", EXPLAINED], {"cpu": 0.5, "wall": 0.5, "mib": 1.25}, ["django"]),
    "brief": Work("`classify --brief`", [*CLASSIFY, "--brief"], {"cpu": 1.0, "wall": 1.0}, ["sympy"]),
    "classify": Work("`classify`", CLASSIFY, {}, ["sympy"]),
}
PEER_ARGUMENTS = {"ty": ["check", "--output-format", "concise"], "pyrefly": ["check", "--output-format", "min-text"]}


def run_ours(part: str, project: str, folder: Path, options: Namespace) -> Run:
    """A run whose output shows that it did the whole job."""
    command = [options.binary, *WORKS[part].arguments, *([] if part == "explain" else [project])]
    run = measure(command, folder, options.timeout, LINE_BYTES).expect(0, 1)
    output, files = run.output.decode(errors="replace"), sum(1 for _ in (folder / project).rglob("*.py"))
    if part == "explain":
        is_whole = EXPLAINED in output
    elif part == "audit":
        is_whole = "entry point" in output + run.errors
    elif "classify" in command:
        is_whole = output.count('"language":"python"') == files
    else:
        is_whole = bool(re.search(rf"\b{files} files", output[-LINE_BYTES:].replace(",", "")))
    if not is_whole:
        raise Failure(f"an incomplete answer on {files} files, which ends: {output[-LINE_BYTES:]}")
    return run


def run_peer(peer: str, project: str, folder: Path, options: Namespace) -> Run:
    """Both peers find errors in each of the projects, so a run without any checked nothing."""
    command = [peer_program(peer, options.installed), *PEER_ARGUMENTS[peer], project]
    run = measure(command, folder, options.timeout, LINE_BYTES)
    if run.status != 1 or f"{project}/".encode() not in run.output:
        raise Failure(f"exit status {run.status}: {run.errors[-300:]}")
    return run


def compare(project: str, parts: Sequence[str], options: Namespace, report: Report) -> None:
    folder = locate(project, options.installed)
    for file in folder.rglob("*.py*"):
        if file.suffix in (".py", ".pyi") and file.is_file():
            file.read_bytes()  # Into the page cache, for whoever runs first.
    titles = {peer: f"{project}: `{peer} check`" for peer in PEERS}
    titles |= {part: f"{project}: {WORKS[part].title}" for part in parts}
    runs: dict[str, list[Cost]] = {name: [] for name in titles}
    for _ in range(options.rounds):
        for name in list(runs):
            try:
                runs[name].append(vars((run_peer if name in PEERS else run_ours)(name, project, folder, options)))
            except Failure as failure:
                report.fail(titles[name], failure)
                del runs[name]
    costs = {name: medians(rounds) for name, rounds in runs.items()}
    peers = {peer: costs[peer] for peer in PEERS if peer in costs}
    for name, cost in costs.items():
        report.compare(titles[name], cost, *([{}] if name in PEERS else [peers, WORKS[name].bars]))
        if name == "classify":
            report.judge(f"{titles[name]}, MiB", cost["mib"], STREAMING_BAR_MIB)
        if name == "audit" and "hints" in costs:
            title = f"{project}: `audit`, against `check --hints`"
            ratios = {measure: cost[measure] / costs["hints"][measure] for measure in cost}
            report.judge(title, ratios["cpu"], AUDIT_BAR)
            report.ratios(title, **ratios)


def run(options: Namespace, report: Report) -> None:
    chosen = {*options.parts, *(["hints"] if "audit" in options.parts else [])}
    for project in options.projects or PROJECTS:
        # A project that is asked for by name gets every command that can run on it.
        parts = [
            part
            for part, work in WORKS.items()
            if part in chosen and (project in work.projects or (options.projects and part != "explain"))
        ]
        try:
            if parts:
                compare(project, parts, options, report)
        except Failure as failure:
            report.fail(project, failure)
