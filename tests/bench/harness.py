"""What the benchmarks share: the binary, installed packages, measured runs, and tables of ratios."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import venv
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXTENSIONS = {"python": "py", "block": "esc", "lambda": "lam"}


class Failure(Exception):
    """A run whose answer was wrong, so that its cost means nothing."""


def find_binary() -> str:
    """$JUMPSCOPE, or else a fresh release build."""
    given = os.environ.get("JUMPSCOPE")
    if not given:
        subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
        given = str(ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release/jumpscope")
    return os.path.abspath(shutil.which(given) or sys.exit(f"JUMPSCOPE is not a program: {given}"))


def install(package: str, version: str) -> Path:
    """The folder in the user's cache that holds this PyPI package, without its dependencies."""
    script = 'set -e; source tests/external/lib.bash; pip_install "$1-$2" --no-deps "$1==$2" >&2; echo "$CACHE/$1-$2"'
    folder = subprocess.check_output(["bash", "-c", script, "install", package, version], cwd=ROOT, text=True)
    return Path(folder.rstrip("\n"))


def isolate(scratch: Path) -> None:
    """Gives every later command the same empty Python environment, whatever is installed on this machine."""
    venv.create(scratch / "venv", symlinks=True)
    os.environ["VIRTUAL_ENV"] = str(scratch / "venv")
    os.environ.pop("PYTHONPATH", None)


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

    def expect(self, *statuses: int) -> "Run":
        if self.status not in statuses or "panicked" in self.errors or "internal error" in self.errors:
            start = (self.errors or self.output[:300].decode(errors="replace")).strip()[:300]
            raise Failure(f"exit status {self.status} after {self.cpu:.1f} s and {self.mib:.0f} MiB: {start}")
        return self


def measure(command: Sequence[str], folder: Path, seconds: int = 120) -> Run:
    """Runs a command in a folder, for at most this much processor time."""
    with tempfile.NamedTemporaryFile() as output:
        launch = [sys.executable, "-I", "-S", str(Path(__file__).with_name("launch.py")), str(seconds), output.name]
        done = subprocess.run([*launch, *command], cwd=folder, capture_output=True, check=True)
        return Run(**json.loads(done.stdout), output=output.read(), errors=done.stderr.decode(errors="replace"))


class Table:
    """Prints a Markdown table row by row, and remembers whether every ratio met its bar."""

    def __init__(self, title: str, *columns: str) -> None:
        self.holds = True
        print(f"\n### {title}\n")
        self.row(*columns)
        self.row(*["---"] * len(columns))

    def row(self, *cells: str) -> None:
        print(f"| {' | '.join(cells)} |", flush=True)

    def ratio(self, value: float, bar: float, digits: int = 2) -> str:
        self.holds &= value <= bar
        return f"{value:.{digits}f}" if value <= bar else f"**{value:.{digits}f}, over**"

    def fail(self, failure: Failure, *cells: str) -> None:
        self.holds = False
        self.row(*cells, f"**failed**: {' '.join(str(failure).split())}")
