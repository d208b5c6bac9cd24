"""Runs one command under caps, and writes what it cost to a file, as JSON.

Usage: launch.py SECONDS FILE COMMAND...

It is a process of its own because a child's peak memory starts at its parent's, which must therefore be small.
"""

import json
import os
import resource
import signal
import sys
import time

# Far above the resident memory that any test allows: threads reserve large stacks that they never touch.
ADDRESS_SPACE_BYTES = (6 << 30) + (os.cpu_count() or 1) * (512 << 20)
# The cap is on processor time, which a busy machine does not stretch. This one ends a command that only waits.
WALL_SECONDS_PER_SECOND = 10


def cap(seconds: int) -> None:
    """Holds for this process, and for each that it starts."""
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds + 1))
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE_BYTES, ADDRESS_SPACE_BYTES))


def cost_of(child: int, start: float) -> dict[str, float]:
    """Waits for a child's end."""
    _, status, usage = os.wait4(child, 0)
    return {
        "status": os.waitstatus_to_exitcode(status),
        "wall": time.perf_counter() - start,
        "cpu": usage.ru_utime + usage.ru_stime,
        "mib": usage.ru_maxrss / (1 << (20 if sys.platform == "darwin" else 10)),
    }


def main(seconds: int, report: str, command: list[str]) -> None:
    cap(seconds)
    start = time.perf_counter()
    child = os.posix_spawn(command[0], command, os.environ)
    signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGKILL))
    signal.alarm(seconds * WALL_SECONDS_PER_SECOND)
    cost = cost_of(child, start)
    signal.alarm(0)
    with open(report, "w", encoding="utf-8") as file:
        json.dump(cost, file)


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2], sys.argv[3:])
