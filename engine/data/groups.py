"""Lives split by asset, component, failure mode or any column."""

from dataclasses import dataclass, replace

import numpy as np

from engine.base.arrays import Ints, Mask
from engine.base.errors import InputError
from engine.base.notes import Note
from engine.base.text import fold, listed, natural_order, shown
from engine.data.history import Failures, Happening, History
from engine.data.lifedata import LifeData
from engine.data.lives import Lives
from engine.data.text_column import TextColumn
from engine.data.unassigned import UNASSIGNED, unassigned_note

ALL, BLANK, NO_MODE = "All", "(blank)", "(no mode)"
NAMELESS = (UNASSIGNED, BLANK, NO_MODE)  # however often they fail, they name no culprit
MAX_GROUPS = 10_000


@dataclass(frozen=True, eq=False)
class Group:
    name: str
    lives: Lives
    history: History | None
    rows: Ints  # where its lives stand in the whole
    notes: tuple[Note, ...] = ()  # on the split, to stand beside each of its results


def split(lives: Lives, history: History | None, by: str) -> list[Group]:
    """The groups in order of name. By mode, each has every life, with the other modes' failures as suspensions."""
    notes = (note,) if (note := unassigned_note(lives, history, by)) else ()
    if not by:
        return [Group(ALL, lives, history, np.arange(len(lives)), notes)]
    if by not in lives.labels:
        raise InputError(f"The lives cannot be split by {shown(by)}. They have: {listed(lives.labels) or 'no labels'}.")
    label = lives.labels[by].folded()
    if len(label.names) > MAX_GROUPS:
        raise InputError(f"{shown(by)} has {len(label.names) - 1:,} values; the limit is {MAX_GROUPS:,} groups.")
    found = _by_mode(lives, history, label) if by == "mode" else _by_label(lives, history, by, label)
    found = [replace(group, notes=notes) for group in found]
    return sorted(found, key=lambda group: (group.name in NAMELESS, natural_order(group.name)))


def _by_label(lives: Lives, history: History | None, by: str, label: TextColumn) -> list[Group]:
    members = np.split(np.argsort(label.codes, kind="stable"), np.cumsum(label.counts())[:-1])
    positions = history.labels[by].folded() if history is not None and by in history.labels else None
    places = {} if positions is None else {fold(name): code for code, name in enumerate(positions.names)}

    def history_of(name: str) -> History | None:
        if history is None or positions is None:
            return None
        return history.take(positions.codes == places.get(fold(name), -1))

    named = zip(label.names, members)
    return [Group(name or BLANK, lives.take(rows), history_of(name), rows) for name, rows in named if len(rows)]


def _by_mode(lives: Lives, history: History | None, mode: TextColumn) -> list[Group]:
    data, rows = lives.data, np.arange(len(lives))
    found = []
    for code in np.unique(mode.codes[~data.is_suspended]).tolist():
        upper = np.where(mode.codes == code, data.upper, np.inf)
        own = replace(lives, data=LifeData(data.lower, upper, data.entry, data.count, data.unit, data.only_rate))
        name = mode.names[code]
        own, events = (own, None) if history is None else _of_mode(own, history, name)
        found.append(Group(name or NO_MODE, own, events, rows))
    return found or [Group(ALL, lives, history, rows)]


def _of_mode(lives: Lives, history: History, mode: str) -> tuple[Lives, History]:
    def is_own(failures: Failures) -> Mask:
        return failures.mode.where(lambda name: fold(name) == fold(mode))

    def marked(kinds: Ints, is_other: Mask) -> Ints:
        return np.where((kinds == Happening.FAILURE) & is_other, np.int8(Happening.OTHER_MODE), kinds)

    is_other = ~is_own(history.events)
    if links := lives.links:
        began = marked(links.began, np.append(is_other, False)[links.opener])
        lives = replace(lives, links=replace(links, began=began, ended=marked(links.ended, lives.data.is_suspended)))
    rows, merged = (failures.take(is_own(failures)) for failures in (history.failure_rows, history.failures))
    events = replace(history.events, kind=marked(history.events.kind, is_other))
    return lives, replace(history, failure_rows=rows, failures=merged, events=events)
