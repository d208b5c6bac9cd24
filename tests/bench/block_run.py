#!/usr/bin/env python3
"""Shows that `jumpscope run` takes time linear in the steps, and a loop constant memory.

Usage: tests/bench/block_run.py [BINARY]. Without a binary it builds one with the `quick` profile.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean, median

ROOT = Path(__file__).resolve().parents[2]
REPEATS = 3
MAX_TIME_RATIO = 12.0
MAX_LOOP_MEMORY_RATIO = 1.2

LOOP = "while x < n do new var y := x in x := y + 1 ni od"
ESCAPES = "new esc again = if x < n then x := x + 1; esc again fi in esc again ni"
RECURSION = "new proc p(x : n) = if n > 0 then p(x : n - 1); x := x + 1 fi in p(x : n) ni"
UNWINDING = """new esc out = skip in
  new proc p(x : n) = if n = 0 then esc out fi; x := x + 1; p(x : n - 1) in p(x : n) ni
ni"""

# Name, dialect, program, size, and whether its memory must stay level. Each program leaves x = n.
CASES = [
    ("loop", "none", LOOP, 1_000_000, True),
    ("loop", "single,sealed-loops", LOOP, 1_000_000, True),
    ("loop", "unrestricted", LOOP, 1_000_000, True),
    ("escape to itself", "multiple", ESCAPES, 1_000_000, True),
    ("recursion", "none", RECURSION, 100_000, False),
    ("recursion", "any", RECURSION, 100_000, False),
    ("recursion", "unrestricted", RECURSION, 100_000, False),
    ("escape from recursion", "unrestricted", UNWINDING, 100_000, False),
]


def run(binary: Path, program: Path, size: int) -> tuple[float, float]:
    """The processor time in seconds and the peak memory in MiB."""
    command = [binary, "run", program, "--set", f"n={size}", "--format", "json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as child:
        assert child.stdout is not None
        output = child.stdout.read()
        usage = os.wait4(child.pid, 0)[2]
    if json.loads(output).get("state") != {"n": size, "x": size}:
        sys.exit(f"wrong result: {output.decode()}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (1 << (20 if sys.platform == "darwin" else 10))


def measure(binary: Path, program: Path, size: int) -> list[float]:
    """The medians of the time, its ratio to that at a tenth of the size, and the same two for memory."""
    samples = []
    for _ in range(REPEATS):
        # Ten small runs take as long as the large one, so other load on the machine weighs on both alike.
        small = [run(binary, program, size // 10) for _ in range(10)]
        small_time, small_memory = (mean(column) for column in zip(*small, strict=True))
        time, memory = run(binary, program, size)
        samples.append((time, time / small_time, memory, memory / small_memory))
    return [median(column) for column in zip(*samples, strict=True)]


def main() -> int:
    """Prints a table, and fails if a ratio is beyond its bound."""
    if len(sys.argv) > 1:
        binary = Path(sys.argv[1]).resolve()
    else:
        subprocess.run(["cargo", "build", "--profile", "quick"], cwd=ROOT, check=True)
        binary = ROOT / "target/quick/jumpscope"
    print("| Program | Dialect | Size | Time | Against a tenth | Memory | Against a tenth |")
    print("| --- | --- | ---: | ---: | ---: | ---: | ---: |")
    holds = True
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "bench.esc")
        for name, dialect, text, size, is_level in CASES:
            program.write_text(f"dialect {dialect}; state n = 0, x = 0; {text}")
            time, time_ratio, memory, memory_ratio = measure(binary, program, size)
            holds &= time_ratio <= MAX_TIME_RATIO and (not is_level or memory_ratio <= MAX_LOOP_MEMORY_RATIO)
            figures = f"{time:.2f} s | {time_ratio:.1f}× | {memory:.0f} MiB | {memory_ratio:.1f}×"
            print(f"| {name} | `{dialect}` | {size:,} | {figures} |")
    return 0 if holds else 1


if __name__ == "__main__":
    sys.exit(main())
