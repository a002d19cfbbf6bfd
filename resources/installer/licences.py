"""Which of the installed distributions ship with Bathtub, and their licences."""

import re
import shutil
import sys
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

_LEGAL = re.compile(r"licen[cs]e|copying|notice|authors", re.IGNORECASE)


def needed_for(requirements: Iterable[str]) -> dict[str, metadata.Distribution]:
    """With all that they need in turn, on this platform."""
    found: dict[str, metadata.Distribution] = {}
    waiting = list(map(Requirement, requirements))
    while waiting:
        wanted = waiting.pop()
        name = canonicalize_name(wanted.name)
        if name not in found and (not wanted.marker or wanted.marker.evaluate({"extra": ""})):
            found[name] = metadata.distribution(name)
            waiting += map(Requirement, found[name].requires or ())
    return found


def modules_outside(shipped: Iterable[str]) -> list[str]:
    """Such as the test tools, which libraries import where they can. None may ship without its licence."""
    names = set(shipped)
    modules: dict[bool, set[str]] = {True: set(), False: set()}
    for each in metadata.distributions():
        modules[canonicalize_name(each.name) in names] |= {file.parts[0].partition(".")[0] for file in each.files or ()}
    return sorted(filter(str.isidentifier, modules[False] - modules[True]))


def write_licences(shipped: Iterable[metadata.Distribution], folder: Path) -> None:
    shutil.copytree(Path(__file__).with_name("qt"), folder / "Qt")
    (python := folder / f"Python-{sys.version.split()[0]}").mkdir()
    for licence in Path(sys.base_prefix).glob("LICENSE*"):
        shutil.copy(licence, python)
    for each in shipped:
        (own := folder / f"{each.name}-{each.version}").mkdir()
        (own / "METADATA.txt").write_text(each.read_text("METADATA") or "", encoding="utf-8")
        for file in each.files or ():
            if _LEGAL.search(file.as_posix()) and file.suffix not in (".py", ".pyc", ".pyi"):
                shutil.copy(file.locate(), own / "-".join(part for part in file.parts[1:] if part != "licenses"))
