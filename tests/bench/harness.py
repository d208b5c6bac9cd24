"""What the benchmarks share: the binary, an empty environment, and measured runs."""

from __future__ import annotations

import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import venv
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import launch

ROOT = Path(__file__).resolve().parents[2]
EXTENSIONS = {"python": "py", "block": "esc", "lambda": "lam"}


class Failure(Exception):
    """A run whose answer was wrong, so that its cost means nothing."""


class TooSlow(Failure):
    def __init__(self, seconds: int) -> None:
        super().__init__(f"over {seconds} s")


def find_binary(given: str | None = None) -> str:
    """The one given, $JUMPSCOPE, or else a fresh release build."""
    given = given or os.environ.get("JUMPSCOPE")
    if not given:
        subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
        given = str(ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release/jumpscope")
    return os.path.abspath(shutil.which(given) or sys.exit(f"not a program: {given}"))


def isolate(scratch: Path) -> None:
    """Gives every later command the same empty Python environment, whatever is installed on this machine."""
    venv.create(scratch / "venv", symlinks=True)
    os.environ["VIRTUAL_ENV"] = str(scratch / "venv")
    os.environ.pop("PYTHONPATH", None)


def variables_for(folder: Path) -> dict[str, str]:
    """The variables of a command that runs in the folder. They activate its `.venv`, if it has one."""
    environment = folder / ".venv"
    return {**os.environ, "VIRTUAL_ENV": str(environment.resolve())} if environment.exists() else dict(os.environ)


def write_files(folder: Path, files: dict[str, str]) -> Path:
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder


@dataclass
class Run:
    """The cost and the output of one process. A negative status is the signal that ended it."""

    status: int
    wall: float
    cpu: float
    mib: float
    output: bytes
    errors: str

    def expect(self, *statuses: int) -> Run:
        if self.status not in statuses or "panicked" in self.errors or "internal error" in self.errors:
            start = (self.errors or self.output[:300].decode(errors="replace")).strip()[:300]
            raise Failure(f"exit status {self.status} after {self.cpu:.1f} s and {self.mib:.0f} MiB: {start}")
        return self


def measure(command: Sequence[str], folder: Path, seconds: int, line_bytes: int | None = None) -> Run:
    """Runs a command in a folder, for at most this much processor time. It keeps so many bytes of each line."""
    with tempfile.NamedTemporaryFile() as cost, tempfile.TemporaryFile() as errors:
        launcher = [sys.executable, "-I", "-S", launch.__file__, str(seconds), cost.name]
        streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": errors}
        with subprocess.Popen([*launcher, *command], cwd=folder, env=variables_for(folder), **streams) as child:
            output = b"".join(line[:line_bytes] for line in child.stdout)
        errors.seek(0)
        complaints = errors.read().decode(errors="replace")
        if child.returncode:
            raise Failure(f"{command[0]} did not start: {complaints[-300:]}")
        run = Run(**json.load(cost), output=output, errors=complaints)
    is_capped = run.cpu >= seconds or run.wall >= seconds * launch.WALL_SECONDS_PER_SECOND
    if run.status == -signal.SIGXCPU or (run.status == -signal.SIGKILL and is_capped):
        raise TooSlow(seconds)
    return run
