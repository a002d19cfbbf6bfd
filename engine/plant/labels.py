"""The labels by which a plant's failures can be counted."""

from functools import lru_cache

import numpy as np

from engine.base.arrays import Mask
from engine.base.text import fold
from engine.data.groups import BLANK, NAMELESS, NO_MODE
from engine.data.history import History
from engine.data.text_column import TextColumn


def labels_of(history: History) -> list[str]:
    """Components come first: theirs are the findings and plans that one can act on."""
    modes = history.events.mode.take(history.events.failed).compact()
    return [*sorted(history.labels, key=lambda label: label != "component"), *["mode"] * any(map(fold, modes.names))]


def usual_split(history: History | None) -> str:
    """The label by which to look at a plant first. It is empty where the log has one asset and one component."""
    labels = history.labels if history else {}
    return next((label for label in ("component", "asset") if label in labels and _varies(labels[label])), "")


def named_events(history: History, label: str) -> TextColumn:
    """Each event's group, under the name that `split` gives it."""
    if label == "mode":
        return _folded(history.events.mode, NO_MODE)
    return named_spells(history, label).take(history.events.position)


def named_spells(history: History, label: str) -> TextColumn:
    return _folded(history.labels[label], BLANK)


def events_of(history: History, label: str, name: str) -> Mask:
    """All of them, without a label."""
    if not label:
        return np.ones(len(history.events), dtype=bool)
    return named_events(history, label).where(lambda own: own == name)


def commonest(history: History, label: str, events: Mask, most: int) -> list[tuple[str, int]]:
    """The groups with the most of those events, and how many each has."""
    column = named_events(history, label).take(events)
    found = ((column.names[code], int(column.counts()[code])) for code in np.argsort(-column.counts(), kind="stable"))
    return [(name, count) for name, count in found if count and name not in NAMELESS][:most]


@lru_cache(maxsize=8)
def _folded(column: TextColumn, blank: str) -> TextColumn:
    """Every figure asks for the same few columns."""
    folded = column.folded()
    return TextColumn(folded.codes, (blank, *folded.names[1:]))


def _varies(column: TextColumn) -> bool:
    return len(_folded(column, BLANK).names) > 2  # the first name is the blank
