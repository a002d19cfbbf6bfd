"""Rows and failures that the lives lack, and not by chance."""

from collections.abc import Iterator

import numpy as np

from engine.base.arrays import Ints
from engine.base.formatting import counted, percent
from engine.base.notes import Cure, Note
from engine.data.history import Happening
from engine.data.lives import Lives
from engine.reading.cells.dates import date_text
from engine.reading.rows.calendar import likely_beginning
from engine.reading.rows.meanings import failure_rows
from engine.reading.rows.rows import Rows

_LEAST_SHARE = 0.05  # of the failures, or of the others, whose loss matters
_CHANCE = 0.01
_MOST_MISSED = 5.0  # failures that should have come before the first; none does by chance once in 150 logs
_FEWEST_FAILURES = 3


def lopsided_loss(rows: Rows, lives: Lives) -> Iterator[Note]:
    """The rows that were left out are mostly failures, or mostly not."""
    lost = rows.is_left_out
    if not lost.any() or not rows.has(rows.code_role):
        return
    from scipy.special import betainc

    weights = (
        np.nan_to_num(rows.numbers("count").values, nan=1.0).clip(0, 1e15) if rows.has("count") else np.ones(len(rows))
    )
    failed, considered = failure_rows(rows), lost | rows.is_sound
    units, failures = weights[considered].sum(), weights[considered & failed].sum()
    lost_units, lost_failures = weights[lost].sum(), weights[lost & failed].sum()
    kinds = ((lost_failures, failures, "long"), (lost_units - lost_failures, units - failures, "short"))
    for gone, had, bias in kinds[: 1 if rows.is_log else 2]:
        if not 0 < had < units or gone < max(1, _LEAST_SHARE * had):
            continue
        by_chance = betainc(gone, lost_units - gone + 1, had / units)  # of losing so many of this kind
        if by_chance < _CHANCE or (gone == had > 1 and gone == lost_units):
            noun = "row" if rows.is_log else "unit"
            text = f"The rows left out are no fair sample: they hold {counted(int(lost_units), noun)} and "
            text += f"{counted(int(lost_failures), 'failure')}, "
            text += f"while {percent(failures / units, 2)} of all {noun}s are failures."
            yield Note("lopsided-loss", f"{text} Without them, lives look too {bias}.", warning=True)
            return


def late_records(rows: Rows, lives: Lives) -> Iterator[Note]:
    """Units were installed long before the first failure, and so many years without one would be a wonder."""
    data = lives.data
    if (
        lives.start is None
        or lives.end is None
        or rows.recipe.since
        or data.has_late_entry
        or data.failures < _FEWEST_FAILURES
    ):
        return
    if lives.links is not None and not (lives.links.began == Happening.INSTALL).any():
        return
    start, end = lives.start.view(np.int64), lives.end.view(np.int64)
    recorded = end[~lives.running]
    first, span = int(recorded.min()), int(np.ptp(recorded))
    quiet = np.sort(first - start[start < first])  # how long each had run by then
    share = np.median(quiet) / span if span and len(quiet) else 0
    is_staggered = share > 2 and np.ptp(quiet) > span  # one batch that wears out may well fail all at once
    if is_staggered or (share > 1 / 4 and _missed(lives, first, quiet) * min(share, 1) ** 2 > _MOST_MISSED):
        day = likely_beginning(first, data.failures / span)
        cures = (
            Cure(f"begin observation on {day}", "since", day),
            Cure("begin it on another day", "since", blank="DATE"),
        )
        text = f"Units were in service from {date_text(int(start.min()))[:10]}, but nothing failed before {day}."
        advice = "If the records begin only then, the time before counts as free of failures, and lives look too long."
        yield Note("late-records", f"{text} {advice}", True, cures)


def _missed(lives: Lives, first: int, quiet: Ints) -> float:
    """The failures due before `first`, at the rate that the same ages had afterwards."""
    assert lives.start is not None and lives.end is not None
    start, end = lives.start.view(np.int64), lives.end.view(np.int64)
    ages, entries = end - start, np.maximum(first - start, 0)
    failures = ages[~lives.data.is_suspended & (end > first)]
    watched = np.searchsorted(np.sort(entries), failures) - np.searchsorted(np.sort(ages), failures)
    return float(((len(quiet) - np.searchsorted(quiet, failures)) / watched.clip(1)).sum())
