"""What a Unix shell gives a program, and Windows does not."""

import glob
import os
import sys
from collections.abc import Iterable
from pathlib import Path

from engine.base.errors import InputError


def provide_streams() -> None:
    """With no console there are none, and whatever prints would fail."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115


def with_wildcards_expanded(names: Iterable[str]) -> list[str]:
    """Only * and ? are wild: brackets are common in the names of exports."""
    expanded = []
    for name in names:
        if not {"*", "?"} & set(name) or os.path.lexists(name):
            expanded.append(name)
        elif matches := sorted(glob.glob(name.replace("[", "[[]"))):  # noqa: PTH207
            expanded += matches
        else:
            raise InputError(f"No file matches {name}.")
    return expanded
