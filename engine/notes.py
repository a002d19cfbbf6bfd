"""Remarks that travel with a result."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Note:
    """`code` is stable and meant for programs; `text` is for people. A warning changes how far to trust the result."""

    code: str
    text: str
    warning: bool = False
