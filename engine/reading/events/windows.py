"""When the watch on each position began, and when it ended."""

from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.base.formatting import counted
from engine.base.text import listed, shown
from engine.data.text_column import TextColumn
from engine.reading.events.names import name_key
from engine.reading.events.positions import Positions
from engine.reading.events.timing import Timing
from engine.reading.rows.calendar import ends_at_last_record
from engine.reading.rows.meanings import Meaning
from engine.reading.rows.rows import Rows


@dataclass(frozen=True, eq=False)
class Starts:
    """Of each position's first life, where that is known without an install event."""

    watched: Floats  # NaN where it is not
    earlier: Floats  # how long it had run by then
    is_installed: Mask  # it began at an install


@dataclass(frozen=True, eq=False)
class Ends:
    """Of each asset."""

    time: Floats
    last_record: Floats
    is_retired: Mask
    by_own_record: bool


def first_starts(rows: Rows, positions: Positions, meanings: Ints, timing: Timing, by_meter: bool) -> Starts:
    if by_meter and (rows.recipe.since or rows.has("installed")):
        rows.account.append("The meter's reading at a start date is not known, so no life starts there.")
    if by_meter or (timing.since == -np.inf and not rows.has("installed")):
        return Starts(np.full(len(positions), np.nan), np.zeros(len(positions)), np.zeros(len(positions), dtype=bool))
    installed = _install_dates(positions, timing)
    starts = np.fmax(installed, timing.since)
    starts[(starts == -np.inf) | (starts < timing.watched_from)] = np.nan

    def first(among: Mask) -> Floats:
        return positions.extreme(np.fmin, timing.time, among)

    def last_early(among: Mask) -> Floats:
        return positions.extreme(np.fmax, timing.time, among & is_early)

    # A position that was installed only later, or had already gone, was not in service at that start.
    is_early, is_event = timing.time < timing.watched_from, meanings <= Meaning.END
    is_install, last_event = meanings == Meaning.INSTALL, last_early(is_event)
    came = (first(is_install & ~is_early) <= first(is_event & ~is_early)) & np.isnan(last_event)
    went = last_early(meanings == Meaning.END) >= last_event
    too_late = starts > first(rows.open)
    if count := int((too_late & ~came).sum()):
        text = (
            f"{counted(count, 'install date')} came after an event of the same asset or component, and had no effect."
        )
        rows.note("bad-install-date", text, warning=True)
    starts[came | went | too_late] = np.nan
    if rows.recipe.is_old:
        return Starts(starts, np.zeros(len(starts)), starts == installed)
    renewed = positions.extreme(np.fmax, np.fmax(timing.time, timing.restored), is_event & is_early)
    born = np.fmax(np.fmax(installed, renewed), np.nan if timing.is_dated or not rows.has("age") else 0.0)
    starts = np.where(born > starts, born, starts)  # it was down when observation began
    return Starts(starts, np.nan_to_num(starts - born), (born == installed) | (born == last_early(is_install)))


def _install_dates(positions: Positions, timing: Timing) -> Floats:
    """A part that no row names is as old as its asset."""
    installed = positions.extreme(np.fmin, timing.installed, ~np.isnan(timing.installed))
    of_asset = np.full(int(positions.asset.max(initial=0)) + 1, np.nan)
    np.fmin.at(of_asset, positions.asset, installed)
    return np.where(positions.is_bare, of_asset[positions.asset], installed)


def retirements(rows: Rows, asset: TextColumn, timing: Timing) -> Floats:
    """For each asset that the recipe retires, when: -inf stands for its last record. NaN for the others."""
    times = np.full(len(asset.names), np.nan)
    if not rows.recipe.retired:
        return times
    codes = {name_key(name): code for code, name in enumerate(asset.names)}
    exact = {name: code for code, name in enumerate(asset.names)}
    strangers = []
    for name, when in rows.recipe.retired:
        if (code := exact.get(name, codes.get(name_key(name)))) is None:
            strangers.append(shown(name))
        else:
            times[code] = timing.typed(when, f"The retirement of {shown(name)}") if when else -np.inf
    if strangers:
        rows.note("unknown-name", f"No row names the retired asset {listed(strangers, 5)}.", warning=True)
    return times


def last_ends(rows: Rows, positions: Positions, meanings: Ints, timing: Timing, retired: Floats) -> Ends:
    records, last = positions.rows, np.full(len(retired), -np.inf)
    seen = timing.time[records] <= timing.until
    reach = np.minimum(np.fmax(timing.time, timing.restored), timing.until)
    np.maximum.at(last, positions.asset[positions.position[seen]], reach[records[seen]])
    # Assets share no clock of ages, so where a log by age has readings, an asset's last is all that is known of it.
    has_readings = not rows.recipe.until and not rows.recipe.is_old and (meanings[records] == Meaning.IGNORE).any()
    by_own_record = ends_at_last_record(rows.recipe) or not (timing.is_dated or (rows.has("age") and not has_readings))
    time = last if by_own_record else np.full(len(last), timing.until)
    is_retired = retired <= timing.until
    return Ends(np.where(is_retired, np.maximum(retired, last), time), last, is_retired, bool(by_own_record))
