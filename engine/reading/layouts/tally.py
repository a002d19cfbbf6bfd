"""A summary: one row for each asset, with its time in service and how often it failed in it."""

import numpy as np

from engine.base.formatting import age, counted
from engine.base.notes import Cure, Note
from engine.base.text import shown
from engine.reading.cells.units import unit_in_header
from engine.reading.guessing import signs
from engine.reading.guessing.ages import guess_age
from engine.reading.guessing.columns import Columns
from engine.reading.layouts.layout import Layout
from engine.reading.ledger import Fate
from engine.reading.rows.ages import Ages, read_counts
from engine.reading.rows.draft import Draft
from engine.reading.rows.rows import Rows


def _suits(columns: Columns) -> bool:
    """Counts by age have no assets: one asset cannot fail five times at one age."""
    if "exposure" in columns.roles:
        return True
    asset = signs.asset_column(columns)
    asset = 0 if asset is None and columns.is_text(0) and not columns.means(0, "mode", "component") else asset
    if asset is None or columns.recipe.is_old or not columns.is_open("exposure"):
        return False
    failures = columns.roles.get("failures", signs.number_list(columns, "failures"))
    if failures is None:
        is_summary = not columns.roles and signs.has_numbers(columns, "mtbf")
    else:
        has_time = signs.has_age(columns) or any(map(unit_in_header, columns.table.headers))
        is_summary = columns.is_whole(failures) and (has_time or signs.has_numbers(columns, "meter"))
    if not is_summary or signs.has_numbers(columns, "suspensions") or signs.is_dated(columns):
        return False
    return not columns.repeats(asset) or columns.best("component") is not None


def _guess(columns: Columns) -> list[Note]:
    columns.give("failures", columns.best("failures", test=columns.is_number))
    if columns.best("asset") is None:
        columns.give("asset", *columns.free(columns.is_text))
    return guess_age(columns, "exposure")


def _read(rows: Rows) -> Draft:
    """Even shares of the time give the right constant rate, and nothing else."""
    ages = Ages(rows, "exposure")
    time, failures = ages.checked("exposure"), read_counts(rows, "failures", 0.0)
    rows.leave_out(np.isnan(time), "no time in service")
    rows.leave_out((time == 0) & (failures > 0), "failures in no time")
    rows.record(time == 0, Fate.IGNORED, "no time in service")
    kept = np.flatnonzero(rows.open)
    failed, total = kept[failures[kept] > 0], age(float(time[kept].sum()), ages.unit)
    text = (
        f"The table counts {counted(int(failures[kept].sum()), 'failure')} in {total}, and does not say when they came."
    )
    cure = Cure(f"read {shown(rows.header('exposure'))} as ages at failure", "column", "exposure=")
    cures = () if rows.recipe.headers_of("exposure") else (cure,)
    rows.note("rate-only", f"{text} That gives a rate, and nothing about early failures or wear.", True, *cures)
    rows.account.append(
        "Each row's time is shared evenly among its lives, the last still running. That gives only a rate."
    )
    both, count = np.append(failed, kept), np.append(failures[failed], np.ones(len(kept)))
    share, running = time[both] / (failures[both] + 1), np.arange(len(both)) >= len(failed)
    upper = np.where(running, np.inf, share)
    return Draft(both, share, upper, running, ages.unit, ages.step, count=count, only_rate=True)


TALLY = Layout(
    "tally",
    "a count of failures and a time in service for each asset",
    needs=(("exposure",), ("failures",)),
    may_have=(),
    suits=_suits,
    guess=_guess,
    read=_read,
    aliases={"time": "exposure"},
)
