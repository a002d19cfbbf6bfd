"""What the events of a log cost, in downtime and in money. Neither moves the lives, so neither stops the reading."""

import re

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.errors import InputError
from engine.base.formatting import counted, percent
from engine.base.notes import Cure
from engine.base.text import listed, shown
from engine.data.text_column import TextColumn
from engine.reading.cells.currencies import without_currency
from engine.reading.cells.units import SECONDS
from engine.reading.events.merging import Merged
from engine.reading.events.timing import Timing
from engine.reading.rows.rows import Rows

_MOST_OVERLAPS = 0.3
_FEWEST_ORDERS, _NEARLY_ALL = 4, 0.9


def event_costs(rows: Rows, events: Merged) -> Floats | None:
    """The sum of each event's rows. A row about a whole asset is shared among its parts."""
    costs = _amounts(rows, events, "cost")
    return None if costs is None else _summed(costs, events, events.order)


def event_downtimes(rows: Rows, events: Merged, assets: Ints, timing: Timing, unit: str) -> Floats | None:
    """From a column of durations, or else from the times restored. Each of the `assets` that a row names was down."""
    is_timed = not np.isnan(timing.restored).all()
    has_unit = rows.has("downtime") and _has_unit(rows)
    durations = _amounts(rows, events, "downtime", unit) if has_unit or not is_timed else None
    if durations is not None:
        owners = assets[events.position].astype(np.int64)
        keys = np.repeat(owners, np.diff(events.first)) * len(rows) + events.order
        is_shared = len(events.order) > np.count_nonzero(np.bincount(events.order))
        downtimes = _summed(durations, events, np.unique(keys, return_inverse=True)[1] if is_shared else events.order)
        if not has_unit:
            _note_bare_downtimes(rows, events, downtimes * SECONDS[unit], timing)
        return downtimes
    if not is_timed or not (timing.is_dated or timing.unit in SECONDS or not timing.unit):
        return None
    back = np.fmax.reduceat(timing.restored[events.order], events.first[:-1])
    return np.asarray((np.minimum(back, timing.until) - events.time) / (SECONDS[unit] if timing.is_dated else 1))


def _has_unit(rows: Rows) -> bool:
    cells = "".join(rows.cells("downtime").commonest(5))
    return bool(rows.recipe.downtime_unit or rows.unit_of("downtime") or re.search(r"(?i):|\d ?[hdm]", cells))


def _note_bare_downtimes(rows: Rows, events: Merged, seconds: Floats, timing: Timing) -> None:
    """Minutes that are taken for hours make many stops outlast the next event."""
    text = f"Column {shown(rows.header('downtime'))} names no unit, so its downtimes were read as hours."
    overlaps = (seconds[:-1] > np.diff(events.time))[~events.is_last[:-1]]
    is_absurd = timing.is_dated and len(overlaps) > 0 and overlaps.mean() > _MOST_OVERLAPS
    text += f" Then {percent(overlaps.mean(), 2)} of them outlast the next event." if is_absurd else ""
    cures = (Cure(f"read them as {unit}", "downtime_unit", unit) for unit in ("minutes", "days")[: 2 - is_absurd])
    rows.note("downtime-unit", text, bool(is_absurd), *cures)


def _summed(amounts: Floats, events: Merged, sharers: Ints) -> Floats:
    """Records with the same number in `sharers` share their row's amount."""
    shares = amounts[events.order] / np.bincount(sharers)[sharers]
    event = np.repeat(np.arange(len(events)), np.diff(events.first))
    total, known = (np.bincount(event, weights, len(events)) for weights in (np.nan_to_num(shares), ~np.isnan(shares)))
    return np.where(known > 0, total, np.nan)


def _amounts(rows: Rows, events: Merged, role: str, unit: str = "") -> Floats | None:
    """A cost may stand in several columns, such as labour and parts."""
    parts = [part for header in rows.headers(role) if (part := _column_amounts(rows, role, header, unit)) is not None]
    if not parts:
        return None
    if len(summed := max((file.headers(role) for file in rows.files), key=len)) > 1:
        rows.account.append(f"The {role} is the sum of the columns {listed(map(shown, summed))}.")
    amounts = np.where(np.isnan(parts).all(axis=0), np.nan, np.nansum(parts, axis=0))
    if rows.recipe.duplicates == "count":
        return amounts
    copies, likeness = _repeated_totals(events, amounts), f"the {role} of another row of the same event"
    if not len(copies):
        copies, likeness = _copies(rows, events, amounts), "another in every cell"
    if len(copies) and rows.recipe.duplicates == "once":
        rows.account.append(f"The {role} of {counted(len(copies), 'row')} that only repeat another is not counted.")
        amounts[copies] = np.nan
    elif len(copies):
        _note_copies(rows, role, likeness, copies, amounts[copies].sum() / np.nansum(np.abs(amounts[events.order])))
    return amounts


def _column_amounts(rows: Rows, role: str, header: str, unit: str) -> Floats | None:
    column, is_own = f"{role}={header}", rows.of_files(lambda file: header in file.headers(role))
    try:
        if unit:
            numbers = rows.numbers(column, rows.recipe.downtime_unit or "hours", unit)
        else:
            numbers = rows.numbers(column, tidied=_bare_amounts)
    except InputError as error:
        rows.note("unread-amounts", f"Column {shown(header)} gives no {role}. {error.text}", True, *error.cures)
        return None
    is_negative = (numbers.values < 0) & bool(unit)  # a cost may be refunded
    is_bad = numbers.unreadable | np.isinf(numbers.values) | is_negative
    if (bad := is_bad & is_own & rows.is_sound).any():
        example, some = shown(rows.cells(column)[int(bad.argmax())]), counted(int(bad.sum()), "row")
        text = f"The {role} of {some} is unknown: column {shown(header)} has cells such as {example}."
        rows.note("unread-amounts", text, True)
    return np.where(is_bad | ~is_own, np.nan, numbers.values)


def _repeated_totals(events: Merged, amounts: Floats) -> Ints:
    """An export may give an order's total on each of its lines. A flat rate looks the same, but for being flat."""
    is_several = np.diff(events.first) > 1
    if is_several.sum() < _FEWEST_ORDERS:
        return events.order[:0]
    low, high = (end.reduceat(amounts[events.order], events.first[:-1]) for end in (np.minimum, np.maximum))
    is_priced = is_several & (high > 0)
    is_one = is_priced & (low == high)
    if is_one.sum() < _NEARLY_ALL * is_priced.sum() or len(np.unique(low[is_one])) < _FEWEST_ORDERS:
        return events.order[:0]
    return np.setdiff1d(events.order[np.repeat(is_one, np.diff(events.first))], events.order[events.first[:-1]])


def _copies(rows: Rows, events: Merged, amounts: Floats) -> Ints:
    """The rows with an amount that repeat an earlier one in every cell. Such rows are always of one event."""
    sizes = np.diff(events.first)
    merged = np.unique(events.order[np.repeat(sizes > 1, sizes)])
    merged = merged[np.abs(amounts[merged]) > 0]
    kinds = np.zeros(len(merged), dtype=np.int64)
    for header in dict.fromkeys(header for file in rows.files for header in file.table.headers) if len(merged) else ():
        cells = rows.cells_under(header).take(merged).compact().folded()
        kinds = np.unique(kinds * len(cells.names) + cells.codes, return_inverse=True)[1]
    return np.delete(merged, np.unique(kinds, return_index=True)[1])


def _note_copies(rows: Rows, role: str, likeness: str, copies: Ints, share: float) -> None:
    verb, first = "repeats" if len(copies) == 1 else "repeat", rows.places[int(copies[0])].row
    text = f"{counted(len(copies), 'row')}, from row {first}, {verb} {likeness}: {percent(abs(share), 2)} of"
    cures = Cure("count each only once", "duplicates", "once"), Cure("they are all real", "duplicates", "count")
    rows.note("duplicate-rows", f"{text} the {role}. If the export doubled them, {cures[0].action}.", True, *cures)


def _bare_amounts(column: TextColumn) -> TextColumn:
    if all(name == without_currency(name) for name in column.commonest(50)):
        return column
    return TextColumn(column.codes, tuple(map(without_currency, column.names)))
