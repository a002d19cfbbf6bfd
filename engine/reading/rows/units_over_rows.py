"""One unit whose life takes several rows."""

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.base.formatting import counted
from engine.base.text import shown
from engine.data.text_column import TextColumn
from engine.reading.rows.rows import Rows


def next_rows(unit: TextColumn, time: Floats, among: Mask) -> tuple[Ints, Ints]:
    """Pairs of a row and the next of its unit, in order of unit and of time."""
    codes = unit.codes
    order = np.flatnonzero(among & (codes > 0))
    order = order[np.lexsort((time[order], codes[order]))]
    is_same = np.diff(codes[order]) == 0
    return order[:-1][is_same], order[1:][is_same]


def carried_ages(rows: Rows, start: Floats, length: Floats, is_renewed: Mask, among: Mask) -> tuple[Floats, Mask]:
    """With a serial number: the age that each row's unit brought with it, and the rows that it went on from."""
    carried, goes_on = np.zeros(len(rows)), np.zeros(len(rows), dtype=bool)
    if not rows.has("serial"):
        return carried, goes_on
    before, after = next_rows(rows.cells("serial").folded(), start, among)
    before, after = before[~is_renewed[before]], after[~is_renewed[before]]
    total = np.cumsum(np.nan_to_num(length[before]))
    is_first = before != np.roll(after, 1)
    firsts = np.maximum.accumulate(np.where(is_first, np.arange(len(before)), 0))
    carried[after], goes_on[before] = total - np.append(0, total)[firsts], True
    header, moves = shown(rows.header("serial")), counted(len(before), "time")
    rows.account.append(f"A unit of column {header} keeps its age from row to row until it fails, as happens {moves}.")
    return carried, goes_on


def joined_rows(rows: Rows, entry: Floats, age: Floats, survived: Mask) -> Mask:
    """The rows after which the same unit enters again, at the age that it had reached."""
    goes_on = np.zeros(len(rows), dtype=bool)
    if not (rows.has("asset") and entry[rows.open].any()):
        return goes_on
    unit = rows.cells("asset")
    unit = (TextColumn.zipped([unit, rows.cells("component")]) if rows.has("component") else unit).folded()
    before, after = next_rows(unit, entry, rows.open)
    goes_on[before] = survived[before] & (entry[after] >= age[before] * (1 - 1e-9))
    if count := int(goes_on.sum()):
        rows.account.append(f"After {counted(count, 'row')} the same unit goes on in another, so it runs only once.")
    return goes_on
