"""What is said of how a log's rows became lives."""

import re

import numpy as np

from engine.base.arrays import Ints
from engine.base.formatting import counted
from engine.base.notes import Cure
from engine.base.text import fold, shown
from engine.data.history import AS_GOOD_AS_NEW
from engine.data.text_column import TextColumn
from engine.reading.events.merging import Merged
from engine.reading.events.positions import Positions, part_names, real_parts
from engine.reading.events.stretches import Clock, Stretches
from engine.reading.events.windows import Ends, Starts
from engine.reading.rows.calendar import end_of_observation, ends_at_last_record
from engine.reading.rows.rows import Rows

SET_SINCE = Cure("set the start of observation", "since", blank="DATE")


def describe(rows: Rows, positions: Positions, events: Merged, stretches: Stretches, clock: Clock, ends: Ends) -> None:
    tell, timing, kind = rows.account.append, clock.timing, " and ".join(positions.labels)
    noun = "component" if part_names(rows) else "asset"
    by = f", told apart by {kind}" if part_names(rows) else "" if kind else ": no column names it"
    tell(f"The log has {counted(len(positions), noun)}{by}.")
    if not kind:
        cure = Cure("name the column of assets", "column", "asset=", "HEADER")
        rows.note("one-asset", "No column names the asset, so all rows are read as the history of one.", True, cure)
    within = f", within {rows.recipe.merge} of each other" if timing.merge else ""
    down = ", or while it is down" if rows.has("restored") or rows.has("restored_time") else ""
    tell(f"Rows of one {noun} at the same instant{within}{down}{',' if within or down else ''} are one event.")
    tell("A life runs from one event to the next: a failure ends it as a failure, a renewal as a suspension.")
    by_calendar = timing.is_dated and not clock.meter
    measure = f"calendar {clock.unit}" if by_calendar else "differences of the meter" if clock.meter else "as logged"
    tell(f"Ages are {measure}.")
    if rows.has("meter") and by_calendar:
        text = f"Ages are calendar time, though column {shown(rows.header('meter'))} could give them."
        rows.note("idle-meter", text, False, Cure("measure ages by the meter", "clock", "meter"))
    _describe_starts(rows, events, stretches, clock, noun)
    if not (stretches.closer < 0)[~np.isnan(stretches.start)].any():
        tell(f"Observation of each {noun} ends at its last row.")
    elif clock.meter or (ends.by_own_record and not ends_at_last_record(rows.recipe)):
        tell(f"The last life of each {noun} is suspended at the asset's last reading.")
    else:
        tell(f"{end_of_observation(rows, timing.text(timing.until))} What is still running is suspended there.")
    if count := int(ends.is_retired.sum()):
        tell(f"Observation ends sooner for {counted(count, 'retired asset')}.")
    tell(AS_GOOD_AS_NEW)


def _describe_starts(rows: Rows, events: Merged, stretches: Stretches, clock: Clock, noun: str) -> None:
    tell, is_unknown = rows.account.append, np.isnan(stretches.start[stretches.closer >= 0])
    if rows.recipe.since and not clock.meter:
        since = clock.timing.text(clock.timing.since)
        if late := int((stretches.earlier > 0).sum()):
            tell(f"At {since}, {counted(late, noun)} of known age came under observation. Any other is new then.")
        else:
            tell(f"Every {noun} in service at {since} is taken as new then.")
    if events.failed.any() and not (events.failed & ~is_unknown).any():
        text = f"Every failure is the first event of its {noun}, so no life is known to end in one."
        rows.note("no-known-start", f"{text} Give an install date, or set the start of observation.", True, SET_SINCE)
    if count := int((is_unknown & ~events.installs).sum()):
        tell(f"The time before the first event has no known start, and is left out for {counted(count, noun)}.")
    if count := int((events.failed & events.installs & is_unknown).sum()):
        text = f"{counted(count, 'failure')} at the moment of install merged with the install, and ended no life."
        rows.note("failed-at-install", text, warning=True)


def note_unfailed_positions(rows: Rows, positions: Positions, starts: Starts, events: Merged) -> None:
    """A part that never failed is in no row. Where its start would be known, its whole life is lost."""
    name = next(iter(part_names(rows)), "")
    if not name or not rows.has("asset"):
        if rows.recipe.all_positions:
            rows.note("idle-option", "No columns name both assets and components, so none were added.", True)
        return
    part, assets = positions.labels[name], np.unique(positions.asset)
    parts = real_parts(part, part.codes)
    has_part = np.isin(part.codes, parts)
    pairs = np.unique(positions.asset[has_part].astype(np.int64) * len(part.names) + part.codes[has_part])
    is_part = name == "component" or len(pairs) > len(assets)  # an area or a maker is one to each asset
    if not (len(pairs) and is_part and (events.installs.any() or not np.isnan(starts.watched).all())):
        return
    # A conveyor has no impeller: where tags tell kinds of asset apart, only those of one kind are compared.
    kind = _kinds(positions.labels["asset"], assets)
    owners, codes = np.divmod(pairs, len(part.names))
    of_kind, held = np.unique(kind[owners] * len(part.names) + codes, return_counts=True)
    alike = np.bincount(kind[assets])[of_kind // len(part.names)]
    if not (lacking := alike - held).any():
        return
    worst, cure = int(lacking.argmax()), Cure(f"give every asset every {name}", "all_positions")
    rarest, is_mixed = part.names[of_kind[worst] % len(part.names)], bool(kind.any())
    text = f"There is no row for {shown(rarest)} on {lacking[worst]:,} of {alike[worst]:,} {'like ' * is_mixed}assets"
    text += f", and {lacking.sum():,} such parts are missing in all." if lacking.sum() > lacking[worst] else "."
    advice = "If they are there and never failed, the lives are too short without them: "
    advice += f"{'keep only one kind of asset, and ' * is_mixed}{cure.action}."
    rows.note("unfailed-positions", f"{text} {advice}", True, cure)


def _kinds(asset: TextColumn, assets: Ints) -> Ints:
    """For each name, a number for its letters, as in P-101 and CV-3. All 0 unless most kinds have several assets."""
    letters = TextColumn.of(re.sub(r"[\W\d_].*", "", fold(name)) for name in asset.names).take(assets).compact()
    kind = np.zeros(len(asset.names), dtype=np.int64)
    kind[assets] = letters.codes if 2 * len(letters.names) <= len(assets) else 0
    return kind
