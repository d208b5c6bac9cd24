"""What ten times the input costs, in each language and for each shape of program."""

from argparse import Namespace
from pathlib import Path

import programs
from harness import Failure, Run, measure, write_files
from report import Report, note

BAR = 12
SHAPES = ["files", "function", "chain", "cycle"]
# The smaller size of each shape: files, steps of a function, or functions. Start-up is a small part of its cost.
SIZES = {
    "python": {"files": 500, "function": 2_000, "chain": 3_000, "cycle": 3_000},
    "block": {"files": 500, "function": 5_000, "chain": 3_000, "cycle": 3_000},
    "lambda": {"files": 200, "function": 5_000, "chain": 3_000, "cycle": 3_000},
}
FUNCTION_KINDS = {"python": "function", "block": "proc-body", "lambda": "function"}


def run_once(command: list[str], folder: Path, escapes: int, seconds: int) -> Run:
    """A run that found no mistake and, if it classifies, at least so many functions that can be aborted."""
    run = measure(command, folder, seconds).expect(0)
    found = run.output.count(b'"potentially-aborted"')
    if "classify" in command and found < escapes:
        raise Failure(f"{found} functions are potentially aborted, of at least {escapes}")
    run.output = b""
    return run


def run(options: Namespace, report: Report) -> None:
    times, memories = [], []
    for language in options.languages:
        classify = ["classify", "--kind", FUNCTION_KINDS[language], "--format", "json"]
        for shape in [options.shape] if options.shape else SHAPES:
            generate, size = getattr(programs, f"{language}_{shape}"), SIZES[language][shape]
            parent = options.keep or options.scratch
            folders = {n: write_files(parent / f"{language}_{shape}_{n}", generate(n)) for n in (size, 10 * size)}
            for arguments in (["check"], classify):
                title = f"Ten times the input: {language}, {shape} of {size:,}, `{arguments[0]}`"
                command = [options.binary, *arguments]
                try:
                    rounds = [
                        [
                            run_once(command, folder, 1 if shape == "function" else n, options.timeout)
                            for n, folder in folders.items()
                        ]
                        for _ in range(options.rounds)
                    ]
                except Failure as failure:
                    report.fail(title, failure)
                    continue
                # Other work on the machine can only add time, so the least is the nearest to the truth.
                small, large = (min(run.cpu for run in runs) for runs in zip(*rounds))
                light, heavy = (min(run.mib for run in runs) for runs in zip(*rounds))
                note(f"{title}: {small * 1000:.0f} → {large * 1000:.0f} ms, {light:.0f} → {heavy:.0f} MiB")
                times.append(report.judge(f"{title}, time", large / small, BAR))
                memories.append(report.judge(f"{title}, memory", heavy / light, BAR))
    if times:
        report.ratios(f"Ten times the input, the worst of {len(times)}", cpu=max(times), mib=max(memories))
