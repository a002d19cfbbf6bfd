"""The readings of each asset's hour meter or odometer."""

from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.base.formatting import counted, number
from engine.base.text import shown
from engine.data.ordering import running_max
from engine.reading.cells.vocabulary import says_new_meter
from engine.reading.events.names import Assets
from engine.reading.events.timing import Timing
from engine.reading.rows.ages import Ages
from engine.reading.rows.rows import Rows

_RESET_BELOW = 0.5  # of the reading before. A smaller drop is a slip


@dataclass(frozen=True, eq=False)
class Meter:
    readings: Floats
    last: Floats  # of each asset
    unit: str
    step: float


def read_meter(rows: Rows, timing: Timing, named: Assets, needed: Mask) -> Meter:
    """Every reading counts towards an asset's last, even on a row that is otherwise ignored."""
    ages, assets = Ages(rows, "meter"), named.column.codes
    readings = ages.values("meter")
    for reason, faulty in ages.faults("meter").items():
        rows.leave_out(faulty & needed, f"the meter is {reason.replace('a negative age', 'negative')}", "meter")
    rows.leave_out(np.isnan(readings) & needed, "no meter reading")
    rows.leave_out(np.isin(assets, list(named.lists)), "one meter reading for several assets", "asset")
    order = np.flatnonzero((readings >= 0) & (timing.time <= timing.until) & rows.is_sound)
    is_change = rows.cells("event").where(says_new_meter) & (not rows.recipe.is_old)
    order = order[np.lexsort((readings[order], is_change[order], timing.time[order], assets[order]))]
    leaps = _leaps(assets[order], readings[order])
    rows.leave_out(order[leaps], "the meter leaps ahead of the readings after it", "meter")
    order = order[~leaps]
    if not rows.recipe.is_old:
        readings[order] += _carried(rows, order, assets[order], readings[order], is_change[order])
    runs_back = readings[order] < running_max(assets[order], readings[order])
    rows.leave_out(order[runs_back], "the meter runs back", "meter")
    last = np.full(len(named.column.names), -np.inf)
    np.maximum.at(last, assets[order], readings[order])
    return Meter(readings, last, ages.unit, ages.step)


def _leaps(assets: Ints, readings: Floats) -> Mask:
    """One reading that is too high must not condemn all those after it."""
    leaps = np.zeros(len(readings), dtype=bool)
    before, own, after, later = readings[:-3], readings[1:-2], readings[2:-1], readings[3:]
    leaps[1:-2] = (assets[:-3] == assets[3:]) & (before <= after) & (after <= later) & (later < own)
    return leaps


def _carried(rows: Rows, order: Ints, assets: Ints, readings: Floats, is_change: Mask) -> Floats:
    """What earlier meters had counted. After a reset the readings rise again; after a slip they jump back."""
    follows = np.diff(assets, prepend=-1) == 0
    before, after = np.roll(readings, 1), np.where(np.roll(follows, -1), np.roll(readings, -1), np.nan)
    rises_again = (readings < _RESET_BELOW * before) & (after > readings) & (after < before)
    is_reset = follows & (readings < before) & (rises_again | is_change)
    if not is_reset.any():
        return np.zeros(len(readings))
    at = int(is_reset.argmax())
    where = f"row {rows.places[order[at]].row}, from {number(before[at])} to {number(readings[at])}"
    text = f"Column {shown(rows.header('meter'))} drops and rises again in {counted(int(is_reset.sum()), 'place')}"
    advice = "That was taken as a new meter. Any running between the old one's last reading and the change is unknown."
    rows.note("meter-reset", f"{text} ({where}). {advice}", warning=True)
    # The row that tells of the change gives the new meter's first reading. Any other new meter began at 0.
    total = np.cumsum(np.where(is_reset, before - readings * is_change, 0))
    return np.asarray(total - total[np.maximum.accumulate(np.where(follows, 0, np.arange(len(total))))])
