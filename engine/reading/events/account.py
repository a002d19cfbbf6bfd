"""What is said of how a log's rows became lives."""

import numpy as np

from engine.base.formatting import counted
from engine.base.notes import Cure
from engine.base.text import shown
from engine.data.history import AS_GOOD_AS_NEW
from engine.reading.events.merging import Merged
from engine.reading.events.positions import Positions, part_names, real_parts
from engine.reading.events.stretches import Clock, Stretches
from engine.reading.events.windows import Ends, Starts
from engine.reading.rows.calendar import end_of_observation, ends_at_last_record
from engine.reading.rows.rows import Rows

SET_SINCE = Cure("set the start of observation", "since", blank="DATE")


def describe(rows: Rows, positions: Positions, events: Merged, stretches: Stretches, clock: Clock, ends: Ends) -> None:
    tell, timing, kind = rows.account.append, clock.timing, " and ".join(positions.labels)
    tell(
        f"The log has {counted(len(positions), 'position')}{f', by {kind}' if kind else ': no column names the asset'}."
    )
    if not kind:
        cure = Cure("name the column of assets", "column", "asset=", "HEADER")
        rows.note("one-asset", "No column names the asset, so all rows are read as the history of one.", True, cure)
    within = f", within {rows.recipe.merge} of each other" if timing.merge else ""
    down = ", or while it is down" if rows.has("restored") or rows.has("restored_time") else ""
    tell(f"Rows of one position at the same instant{within}{down}{',' if within or down else ''} are one event.")
    tell("A life runs from one event to the next: a failure ends it as a failure, a renewal as a suspension.")
    by_calendar = timing.is_dated and not clock.meter
    measure = f"calendar {clock.unit}" if by_calendar else "differences of the meter" if clock.meter else "as logged"
    tell(f"Ages are {measure}.")
    if rows.has("meter") and by_calendar:
        text = f"Ages are calendar time, though column {shown(rows.header('meter'))} could give them."
        rows.note("idle-meter", text, False, Cure("measure ages by the meter", "clock", "meter"))
    _describe_starts(rows, events, stretches, clock)
    if not (stretches.closer < 0)[~np.isnan(stretches.start)].any():
        tell("Observation of each position ends at its last row.")
    elif clock.meter or (ends.by_own_record and not ends_at_last_record(rows.recipe)):
        tell("The last life of each position is suspended at its asset's last reading.")
    else:
        tell(f"{end_of_observation(rows, timing.text(timing.until))} What is still running is suspended there.")
    if count := int(ends.is_retired.sum()):
        tell(f"Observation ends sooner for {counted(count, 'retired asset')}.")
    tell(AS_GOOD_AS_NEW)


def _describe_starts(rows: Rows, events: Merged, stretches: Stretches, clock: Clock) -> None:
    tell, is_unknown = rows.account.append, np.isnan(stretches.start[stretches.closer >= 0])
    if rows.recipe.since and not clock.meter:
        since = clock.timing.text(clock.timing.since)
        if late := int((stretches.earlier > 0).sum()):
            tell(f"At {since}, {counted(late, 'position')} of known age enter observation. Any other is new then.")
        else:
            tell(f"Every position in service at {since} is taken as new then.")
    if events.failed.any() and not (events.failed & ~is_unknown).any():
        text = "Every failure is the first event of its position, so no life is known to end in one."
        rows.note("no-known-start", f"{text} Give an install date, or set the start of observation.", True, SET_SINCE)
    if count := int((is_unknown & ~events.installs).sum()):
        tell(f"The time before the first event has no known start, and is left out for {counted(count, 'position')}.")
    if count := int((events.failed & events.installs & is_unknown).sum()):
        text = f"{counted(count, 'failure')} at the moment of install merged with the install, and ended no life."
        rows.note("failed-at-install", text, warning=True)


def note_unfailed_positions(rows: Rows, positions: Positions, starts: Starts, events: Merged) -> None:
    """A part that never failed is in no row. Where its start would be known, its whole life is lost."""
    name = next(iter(part_names(rows)), "")
    if not name or not rows.has("asset"):
        if rows.recipe.all_positions:
            rows.note("idle-option", "Of no effect, since no column names both assets and parts: all positions.", True)
        return
    part, assets = positions.labels[name], np.unique(positions.asset)
    parts = real_parts(part, part.codes)
    pairs = np.unique((positions.asset.astype(np.int64) * len(part.names) + part.codes)[np.isin(part.codes, parts)])
    is_part = name == "component" or len(pairs) > len(assets)  # an area or a maker is one to each asset
    missing = len(assets) * len(parts) - len(pairs)
    if not (missing and is_part and (events.installs.any() or not np.isnan(starts.watched).all())):
        return
    held = np.bincount(pairs % len(part.names), minlength=len(part.names))[parts]
    rarest, lacking = part.names[parts[held.argmin()]], len(assets) - int(held.min())
    cure = Cure(f"give every asset every {name}", "all_positions")
    text = f"{lacking:,} of {counted(len(assets), 'asset')} have no row for {shown(rarest)}"
    text += f", and {counted(missing, 'position')} are missing in all." if missing > lacking else "."
    advice = f"If they are there and never failed, the lives are too short without them: {cure.action}."
    rows.note("unfailed-positions", f"{text} {advice}", True, cure)
