"""Installs pinned packages into the temporary folder, once for each list of requirements."""

import hashlib
import subprocess
import sys
import sysconfig
import tempfile
import venv
from pathlib import Path


def home_of(kind: str, requirements: Path) -> Path:
    return Path(tempfile.gettempdir()) / f"{kind}-{hashlib.sha1(requirements.read_bytes()).hexdigest()[:10]}"


def install(requirements: Path, target: Path) -> None:
    pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--no-compile", "--disable-pip-version-check"]
    subprocess.run([*pip, "--root-user-action=ignore", "--target", target, "-r", requirements], check=True)


def environment(requirements: Path | None = None) -> Path:
    """A virtual environment that holds these packages and no others."""
    home = home_of("environment", requirements) if requirements else Path(tempfile.gettempdir()) / "environment-bare"
    if not (home / "ready").exists():
        venv.create(home, clear=True)
        if requirements:
            install(requirements, Path(sysconfig.get_path("purelib", "venv", {"base": str(home)})))
        (home / "ready").touch()
    return home


def sources(requirements: Path) -> Path:
    """A plain folder of these packages, to be analysed as the user's own code."""
    folder = home_of("observed", requirements)
    if not folder.exists():
        # An interrupted installation must not pass for a whole one.
        with tempfile.TemporaryDirectory() as scratch:
            install(requirements, Path(scratch) / "site")
            (Path(scratch) / "site").rename(folder)
    return folder
