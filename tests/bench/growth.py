"""What ten times the input costs, in each language and for each shape of program."""

from argparse import Namespace
from pathlib import Path

import programs
from harness import Failure, Run, Table, measure, write_files

BAR = 12
SHAPES = ["files", "function", "chain", "cycle"]
# The smaller size of each shape: files, steps of a function, or functions. Start-up is a small part of its cost.
SIZES = {
    "python": {"files": 500, "function": 2_000, "chain": 3_000, "cycle": 3_000},
    "block": {"files": 500, "function": 5_000, "chain": 3_000, "cycle": 3_000},
    "lambda": {"files": 200, "function": 5_000, "chain": 3_000, "cycle": 3_000},
}
FUNCTION_KINDS = {"python": "function", "block": "proc-body", "lambda": "function"}


def run_once(command: list[str], folder: Path, escapes: int) -> Run:
    """A run that found no mistake and, if it classifies, at least so many functions that can be aborted."""
    run = measure(command, folder, seconds=30).expect(0)
    found = run.output.count(b'"potentially-aborted"')
    if "classify" in command and found < escapes:
        raise Failure(f"{found} functions are potentially aborted, of at least {escapes}")
    run.output = b""
    return run


def run(options: Namespace) -> bool:
    columns = ["Language", "Shape", "Size", "Command", "Processor time", "Ratio", "Peak memory", "Ratio"]
    table = Table(f"Ten times the input (bar: {BAR})", *columns)
    for language in options.languages:
        classify = ["classify", "--kind", FUNCTION_KINDS[language], "--format", "json"]
        for shape in [options.shape] if options.shape else SHAPES:
            generate, size = getattr(programs, f"{language}_{shape}"), SIZES[language][shape]
            parent = options.keep or options.scratch
            folders = {n: write_files(parent / f"{language}_{shape}_{n}", generate(n)) for n in (size, 10 * size)}
            for arguments in (["check"], classify):
                cells = [language, shape, f"{size:,}", f"`{arguments[0]}`"]
                command = [options.binary, *arguments]
                try:
                    rounds = [
                        [run_once(command, folder, 1 if shape == "function" else n) for n, folder in folders.items()]
                        for _ in range(options.rounds)
                    ]
                except Failure as failure:
                    table.fail(failure, *cells)
                    continue
                # Other work on the machine can only add time, so the least is the nearest to the truth.
                small, large = (min(run.cpu for run in runs) for runs in zip(*rounds))
                cells += [f"{small * 1000:.0f} → {large * 1000:.0f} ms", table.ratio(large / small, BAR, 1)]
                small, large = (min(run.mib for run in runs) for runs in zip(*rounds))
                table.row(*cells, f"{small:.0f} → {large:.0f} MiB", table.ratio(large / small, BAR, 1))
    return table.holds
