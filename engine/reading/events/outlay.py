"""What the events of a log cost, in downtime and in money. Neither moves the lives, so neither stops the reading."""

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.errors import InputError
from engine.base.formatting import counted
from engine.base.text import shown
from engine.data.text_column import TextColumn
from engine.reading.cells.units import SECONDS
from engine.reading.cells.vocabulary import without_currency
from engine.reading.events.merging import Merged
from engine.reading.events.timing import Timing
from engine.reading.rows.rows import Rows


def event_costs(rows: Rows, events: Merged) -> Floats | None:
    """The sum of each event's rows. A row about a whole asset is shared among its parts."""
    costs = _amounts(rows, "cost")
    return None if costs is None else _summed(costs, events, events.order)


def event_downtimes(rows: Rows, events: Merged, assets: Ints, timing: Timing, unit: str) -> Floats | None:
    """From a column of durations, or else from the times restored. Each of the `assets` that a row names was down."""
    durations = _amounts(rows, "downtime", unit)
    if durations is not None:
        keys = np.repeat(assets[events.position].astype(np.int64), np.diff(events.first)) * len(rows) + events.order
        is_shared = len(events.order) > np.count_nonzero(np.bincount(events.order))
        return _summed(durations, events, np.unique(keys, return_inverse=True)[1] if is_shared else events.order)
    if np.isnan(timing.restored).all():
        return None
    back = np.fmax.reduceat(timing.restored[events.order], events.first[:-1]) if len(events) else events.time
    return np.asarray((np.minimum(back, timing.until) - events.time) / SECONDS[unit])


def _summed(amounts: Floats, events: Merged, sharers: Ints) -> Floats:
    """Records with the same number in `sharers` share their row's amount."""
    shares = amounts[events.order] / np.bincount(sharers)[sharers]
    event = np.repeat(np.arange(len(events)), np.diff(events.first))
    total, known = (np.bincount(event, weights, len(events)) for weights in (np.nan_to_num(shares), ~np.isnan(shares)))
    return np.where(known > 0, total, np.nan)


def _amounts(rows: Rows, role: str, unit: str = "") -> Floats | None:
    if not rows.has(role):
        return None
    header = shown(rows.header(role))
    try:
        numbers = rows.numbers(role, "hours", unit) if unit else rows.numbers(role, tidied=_bare_amounts)
    except InputError as error:
        rows.note("unread-amounts", f"Column {header} gives no {role}. {error.text}", True, *error.cures)
        return None
    if unit and not rows.unit_of(role) and not any(mark in "".join(rows.cells(role).commonest(5)) for mark in ":hdm"):
        rows.account.append(f"Column {header} names no unit, so its downtimes were read as hours.")
    is_bad = (
        numbers.unreadable | np.isinf(numbers.values) | ((numbers.values < 0) & bool(unit))
    )  # a cost may be refunded
    if (bad := is_bad & rows.is_sound).any():
        example = shown(rows.cells(role)[int(bad.argmax())])
        text = (
            f"The {role} of {counted(int(bad.sum()), 'row')} is unknown: column {header} has cells such as {example}."
        )
        rows.note("unread-amounts", text, True)
    return np.where(is_bad, np.nan, numbers.values)


def _bare_amounts(column: TextColumn) -> TextColumn:
    if all(name == without_currency(name) for name in column.commonest(50)):
        return column
    return TextColumn(column.codes, tuple(map(without_currency, column.names)))
