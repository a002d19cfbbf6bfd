"""Lives as a layout's reader hands them over, and their last checks."""

from dataclasses import dataclass, field

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.base.formatting import age, counted
from engine.data.history import History
from engine.data.lifedata import LifeData
from engine.data.lives import Links, Lives, Origins
from engine.data.text_column import TextColumn
from engine.data.warranty_chart import WarrantyChart
from engine.reading.cells.units import DAY, SECONDS
from engine.reading.rows.rows import Rows


@dataclass(frozen=True, eq=False)
class Draft:
    """`rows` is the row that gives each life its labels. `step` is the finest that the ages are written in."""

    rows: Ints
    lower: Floats
    upper: Floats
    running: Mask
    unit: str
    step: float
    entry: Floats | None = None
    count: Floats | None = None
    start: Floats | None = None  # seconds since 1970
    end: Floats | None = None
    origins: Origins | None = None  # where a life has more rows than one
    labels: dict[str, TextColumn] = field(default_factory=dict)  # of each life, in place of its row's
    links: Links | None = None
    history: History | None = None
    only_rate: bool = False
    continued: int = 0  # how many of the suspensions go on in another row
    warranty: WarrantyChart | None = None


def finish(rows: Rows, draft: Draft) -> Lives:
    if not len(draft.rows):
        raise rows.refusal()
    upper = draft.upper
    if (at_zero := upper == 0).any():
        upper = np.where(at_zero, draft.step, upper)
        failures = counted(int(at_zero.sum() if draft.count is None else draft.count[at_zero].sum()), "failure")
        rows.note("zero-time", f"{failures} at age 0 taken as some time before age {age(draft.step, draft.unit)}.")
    data = LifeData(draft.lower, upper, draft.entry, draft.count, draft.unit, draft.only_rate)
    own = {name: column.take(draft.rows) for name, column in rows.labels.items()} | draft.labels
    if "mode" in own:
        own["mode"] = own["mode"].blanked(data.is_suspended)
    numbers = np.arange(len(data), dtype=np.int32)
    origins = draft.origins or Origins(rows.places, draft.rows.astype(np.int32), numbers, numbers + 1)
    return Lives(data, draft.running, own, origins, calendar_times(draft.start), calendar_times(draft.end), draft.links)


def calendar_step(seconds: Floats) -> float:
    """The finest of day, minute and second that the dates are written in."""
    whole = np.round(seconds[~np.isnan(seconds)]).astype(np.int64)
    return next((step for step in (DAY, SECONDS["minutes"]) if (whole // int(step) * step == whole).all()), 1.0)


def calendar_times(seconds: Floats | None) -> Floats | None:
    return None if seconds is None else np.round(seconds).astype(np.int64).astype("datetime64[s]")
