#!/usr/bin/env python3
"""Draws random shown (function, class) pairs from projects, each with its shortest chain, for someone to judge."""

import argparse
import json
import linecache
import random
import subprocess
from pathlib import Path
from typing import Any

Json = dict[str, Any]


def shown_pairs(binary: Path, environment: Path, project: Path) -> list[tuple[str, Json, Json]]:
    """For each class that a function outside the tests shows: its file, the function, and the nearest escape."""
    command = [binary, "classify", ".", "--kind", "function", "--format", "json", "--python", environment]
    report = json.loads(subprocess.run(command, cwd=project, capture_output=True, check=True).stdout)
    pairs = []
    for file in report["files"]:
        for function in [] if "/test" in f"/{file['path']}" else file["constructs"]:
            shown = [it for it in function["escapes"] if it["kind"] == "raise" and not it.get("incidental")]
            nearest: dict[str, Json] = {}
            for escape in sorted(shown, key=lambda it: (it["name"], len(it["via"]))):
                nearest.setdefault(escape["name"], escape)
            pairs += [(file["path"], function, escape) for escape in nearest.values()]
    return pairs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("environment", type=Path, help="where the projects' dependencies are installed")
    parser.add_argument("projects", type=Path, nargs="+")
    parser.add_argument("--seed", default="7")
    parser.add_argument("--count", type=int, default=10, help="from each project")
    arguments = parser.parse_args()
    for project in arguments.projects:
        pairs = shown_pairs(arguments.binary.resolve(), arguments.environment.resolve(), project)
        drawn = random.Random(arguments.seed + project.name).sample(pairs, min(arguments.count, len(pairs)))
        for path, function, escape in drawn:
            print(project.name, f"{path}:{function['anchor']['line']}", function["name"], escape["name"], sep="\t")
            for step in [*escape["via"], escape["origin"]]:
                source = linecache.getline(str(project / step["path"]), step["line"]).strip()
                print(f"    {step['path']}:{step['line']}: {source}")


if __name__ == "__main__":
    main()
