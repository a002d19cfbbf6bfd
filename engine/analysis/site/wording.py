"""The plant in sentences. The window, the terminal and the reports all quote these."""

from collections.abc import Iterator
from itertools import accumulate

import numpy as np

from engine.analysis.site.site import Site
from engine.base import formatting
from engine.base.notes import Note
from engine.base.text import listed
from engine.data.unassigned import UNASSIGNED, share_text, unassigned_note
from engine.decisions.outlook.outlook import Outlook
from engine.plant.overview import BadActor, Measure, TrackRecord
from engine.plant.periods import days_of, month_name
from engine.reading.cells.units import SECONDS

MEASURES: dict[Measure, str] = {"cost": "the cost", "downtime": "the downtime", "failures": "all failures"}
_MOST_NAMED = 3
_MOST_BLANK = 0.1  # of the failures


def noun_of(label: str) -> str:
    return {"asset": "asset", "component": "component", "mode": "failure mode"}.get(label, "group")


def capitalised(text: str) -> str:
    """To open a sentence. A name such as pH probe stays as it is."""
    return text[0].upper() + text[1:] if text[:2].islower() else text


def subject(label: str, *names: str) -> str:
    """A name such as D or 17 needs a word on what it is."""
    *others, last = names
    joined = f"{', '.join(others)} and {last}" if others else last
    is_bare = all(len(name) <= 2 or name.isdigit() for name in names) and label in ("asset", "component", "mode")
    return f"{noun_of(label)}{'s' * bool(others)} {joined}" if is_bare else joined


def in_hours(site: Site, downtime: float | None) -> float | None:
    """Or as it is, where the log's clock has no unit of time."""
    hour = SECONDS["hours"]
    return None if downtime is None else downtime * SECONDS.get(site.overview.downtime_unit, hour) / hour


def hours_unit(site: Site) -> str:
    """Of what `in_hours` gives."""
    return "h" if site.overview.downtime_unit in SECONDS else site.overview.downtime_unit


def downtime_text(site: Site, downtime: float | None, digits: int) -> str:
    return formatting.age(in_hours(site, downtime), hours_unit(site), digits)


def amount_text(site: Site, amount: float) -> str:
    """Of the plant's own measure."""
    if site.measure == "downtime":
        return downtime_text(site, amount, 2)
    return formatting.age(amount, "failures" * (site.measure == "failures"), 2)


def yearly(site: Site, record: TrackRecord) -> str:
    years = site.overview.years if (site.overview.years or 0) >= 1 else None
    amount = amount_text(site, record.amount(site.measure) / (years or 1))
    verb = {"cost": "Has cost ", "downtime": "Was down ", "failures": ""}[site.measure]
    return f"{verb}{amount} {'a year' if years else 'so far'}"


def site_headline(site: Site) -> str:
    """Who makes up half of the burden."""
    named, whole = [entry for entry in site.entries if entry.is_named and entry.share > 0], site.overview.whole
    if not (named and whole.failures):
        return f"No failure has a {noun_of(site.label)}." if whole.failures else "The log holds no failure."
    shares = list(accumulate(entry.share for entry in named))
    count = next((place for place, share in enumerate(shares, 1) if share >= 0.5), min(len(named), _MOST_NAMED))
    who = subject(site.label, *(entry.name for entry in named[:count]))
    if count > _MOST_NAMED:
        who = f"{count:,} of {sum(entry.is_named for entry in site.entries):,} {noun_of(site.label)}s"
    share = formatting.percent(min(shares[count - 1], 1), 2)
    return f"{capitalised(who)} {'cause' if count > 1 else 'causes'} {share} of {MEASURES[site.measure]}."


def site_totals(site: Site) -> str:
    overview, whole = site.overview, site.overview.whole
    said = formatting.counted(whole.failures, "failure")
    if assets := len(overview.records.get("asset", ())):
        said += f" on {formatting.counted(assets, 'asset')}"
    if overview.days:
        said += f" from {month_name(overview.days[0])} to {month_name(overview.days[1])}"
    over = {each: "at least " * _is_patchy(site, each) for each in MEASURES}
    losses = [f"cost {over['cost']}{formatting.number(whole.cost, 3)}"] if whole.cost else []
    losses += [f"took {over['downtime']}{downtime_text(site, whole.downtime, 3)} of downtime"] if whole.downtime else []
    said = f"{said} {' and '.join(losses)}".strip()
    if (unassigned := site.entry(UNASSIGNED)) and unassigned.record.failures:
        return f"{said}; {share_text(unassigned.record.failures / whole.failures).lower()} are {UNASSIGNED}."
    return f"{said}."


def outlook_in_brief(site: Site, outlook: Outlook) -> str:
    low, high = outlook.interval
    ahead = formatting.age(outlook.horizon, outlook.unit or "units of time")
    days = site.overview.days
    is_earlier = outlook.as_of is not None and days and abs(days_of(outlook.as_of) - days[1]) > 1
    ahead = (
        f"{ahead} from {np.datetime_as_string(outlook.as_of, 'D')}" if outlook.as_of and is_earlier else f"next {ahead}"
    )
    bounds = f"{formatting.percent(outlook.confidence)} likely {low:,} to {high:,}"
    without = f", without {formatting.counted(len(outlook.left_out), 'asset')} out of service" * bool(outlook.left_out)
    return f"Expect about {formatting.number(outlook.expected, 2)} more in the {ahead} ({bounds}){without}."


def bad_actor_sentence(bad: BadActor) -> str:
    failures = formatting.counted(bad.failures, "failure")
    said = f"{failures}, where the fleet's rate gives {bad.expected:,.0f}: beyond chance."
    parts = " and ".join(f"{name} ({count:,})" for name, count in bad.mostly)
    return f"{said} Mostly {parts}." if parts else said


def bad_actors_sentence(site: Site) -> str:
    names = [bad.name for bad in site.overview.bad_actors]
    if not names:
        return "Taken whole, no one asset stands out from the fleet beyond chance."
    who = capitalised(subject("asset", *names)) if len(names) <= _MOST_NAMED else listed(names, _MOST_NAMED)
    return f"{who} {'fail' if names[1:] else 'fails'} more often than the fleet, beyond chance."


def site_notes(site: Site) -> Iterator[Note]:
    """On the counts themselves. The reading and each finding have their own."""
    analysis, whole = site.analysis, site.overview.whole
    if note := unassigned_note(analysis.lives, site.history, site.label):
        yield note
    for measure, count in site.overview.unknown.items():
        if count:
            text = f"The {measure} of {count:,} of {formatting.counted(whole.failures, 'failure')} is not in the log"
            yield Note("blank-amounts", f"{text}, so its totals are too low.", warning=_is_patchy(site, measure))
    if analysis.edits:
        yield Note("counted-as-read", "Your edits change the findings and plans. The counts are of the log as read.")


def _is_patchy(site: Site, measure: Measure) -> bool:
    return site.overview.unknown.get(measure, 0) > _MOST_BLANK * site.overview.whole.failures
