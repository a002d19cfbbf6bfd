#!/usr/bin/env python3
"""Runs Bathtub from a checkout, first installing its locked dependencies into .venv if they are not there.

python3 run.py [ARGUMENT...]         the window, or a command
python3 run.py test [ARGUMENT...]    the tests, with no display; the arguments go to pytest
py run.py installer                  on Windows, builds the installer into dist/
"""

from __future__ import annotations

import hashlib
import importlib.util
import os
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
LOCK = ROOT / "requirements.lock"
INSTALLED = VENV / "installed-lock.sha256"


def succeeds(*command: str | Path, quietly: bool = False) -> bool:
    """What it prints goes to standard error, so that the output of a command such as `fit --json` stays clean."""
    output = subprocess.DEVNULL if quietly else sys.stderr
    try:
        return subprocess.run(command, cwd=ROOT, stdout=output, stderr=output).returncode == 0
    except OSError:
        return False


def create_environment() -> None:
    from gui.system_libraries import installer, offer_to_install

    if not importlib.util.find_spec("ensurepip") and installer() == "apt-get":
        package = f"python{sys.version_info.major}.{sys.version_info.minor}-venv"
        if not offer_to_install([package], "This Python cannot make virtual environments yet."):
            sys.exit(2)
    if not succeeds(sys.executable, "-m", "venv", "--clear", VENV):
        sys.exit(f"Cannot create {VENV}; the reason is above.")


def install() -> None:
    wanted = hashlib.sha256(LOCK.read_bytes()).hexdigest()
    if INSTALLED.exists() and INSTALLED.read_text() == wanted and succeeds(PYTHON, "-c", "", quietly=True):
        return
    print(f"Installing Bathtub's dependencies into {VENV}. This happens once, and takes a while.", file=sys.stderr)
    # An environment that works is kept, whoever made it.
    if not (succeeds(PYTHON, "-c", "import pip", quietly=True) or succeeds(PYTHON, "-m", "ensurepip", quietly=True)):
        create_environment()
    if not succeeds(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--compile", "-r", LOCK):
        sys.exit("The dependencies could not be installed; the reason is above. Run this again to retry.")
    succeeds(PYTHON, "-m", "compileall", "-q", "engine", "gui", "resources", quietly=True)
    INSTALLED.write_text(wanted)


def require_qt() -> None:
    if sys.platform.startswith("linux") and not succeeds(PYTHON, "-m", "gui.system_libraries"):
        sys.exit(2)


def hand_over(*arguments: str) -> int:
    """Where it can, Python replaces this process, so that signals reach the program itself."""
    command = [str(PYTHON), *arguments]
    if os.name == "posix":
        os.execv(PYTHON, command)
    return subprocess.run(command).returncode


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Bathtub needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    install()
    if arguments[:1] == ["test"]:
        os.environ.update(QT_QPA_PLATFORM="offscreen", OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
        require_qt()
        os.chdir(ROOT)
        return hand_over("-m", "pytest", "-n", "auto", "--maxprocesses", "4", "--dist", "loadfile", *arguments[1:])
    if arguments == ["installer"]:
        os.chdir(ROOT)
        return hand_over("-m", "resources.installer.build")
    if not arguments or Path(arguments[0]).is_file():  # commands need no Qt
        require_qt()
    return hand_over(str(ROOT / "main.py"), *arguments)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
