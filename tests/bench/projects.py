"""The projects and the peers. Each is a folder with a `.venv`; a project's own package lies beside that."""

from __future__ import annotations

import shlex
import subprocess
from pathlib import Path

from harness import ROOT, Failure

PEERS = {"ty": "1.5.0", "pyrefly": "1.5.3"}
PROJECTS = {"django": "5.1.4", "wagtail": "8.1.1", "sympy": "1.13.3"}
# These run only when they are named. They have none of their dependencies.
LARGE_PROJECTS = {"pandas": "3.1.2", "transformers": "5.27.1", "homeassistant": "2024.3.3"}
DJANGO_FILE = "django/db/models/query.py"
# What pip puts into each folder's environment.
ENVIRONMENTS = {
    "django": ["asgiref==3.14.0", "sqlparse==0.6.1"],
    "wagtail": ["--no-deps", "-r", str(ROOT / "tests/accuracy/wagtail/dependencies.txt")],
    "sympy": ["mpmath==1.3.0"],
    "libraries": ["pandas==3.1.2", "SQLAlchemy==2.1.10"],
    "peers": [f"{name}=={version}" for name, version in PEERS.items()],
}


def locate(name: str, installed: Path | None) -> Path:
    """The folder of that name under `installed`, or else one in the user's cache, which is filled once."""
    if installed and (installed / name).is_dir():
        return (installed / name).resolve()
    pip = "python3 -m pip --quiet --disable-pip-version-check"
    steps = ["python3 -m venv --without-pip .venv"]
    if name in ENVIRONMENTS:
        steps.append(f"{pip} --python .venv install {shlex.join(ENVIRONMENTS[name])}")
    if version := (PROJECTS | LARGE_PROJECTS).get(name):
        steps.append(f"{pip} install --root-user-action=ignore --no-deps --target . {name}=={version}")
        # pandas ships its settings, with which pyrefly would check nothing.
        steps += ["rm pandas/pyproject.toml"] if name == "pandas" else []
    # The name follows the pins, so that a change to them installs afresh.
    script = """set -e; source tests/external/lib.bash
        name=bench-$1-$(cksum <<<"$2" | cut -d' ' -f1); cached "$name" bash -ec "$2" >&2; echo "$CACHE/$name"
    """
    done = subprocess.run(["bash", "-c", script, "install", name, "\n".join(steps)], cwd=ROOT, stdout=subprocess.PIPE)
    if done.returncode:
        raise Failure(f"{name} could not be installed")
    return Path(done.stdout.decode().rstrip("\n"))


def peer_program(peer: str, installed: Path | None) -> str:
    return str(locate("peers", installed) / ".venv/bin" / peer)
