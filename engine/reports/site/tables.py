"""The plant's tables. The window, the terminal and the reports show these same columns."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from engine.analysis.site.site import Entry, Site
from engine.analysis.site.wording import bad_actors_sentence, hours_unit, in_hours, noun_of
from engine.base import formatting
from engine.reports.document import Cell, Number, Table

_TRENDS = {"rising": "Rising", "falling": "Falling", "steady": "None clear", None: formatting.UNKNOWN}

BAD_ACTOR_MEANINGS = {
    "Asset": "It fails more often than the fleet, beyond what chance gives among this many assets.",
    "Failures": "Those with a known time in service before them.",
    "At the fleet's rate": "How many an average asset would have had in the same time.",
    "Times the fleet": "Its rate over the fleet's, shrunk towards 1, since the worst of many was also unlucky.",
    "Mostly": "Where its excess of failures lies.",
    "In service": "Whether it counts in the outlook. One whose records stopped early does not.",
}


@dataclass(frozen=True)
class SiteColumn:
    title: str
    meaning: str
    cell: Callable[[Entry], Cell]
    numeric: bool = True


def site_columns(site: Site) -> dict[str, SiteColumn]:
    """Those that apply to this log."""
    unit, whole, label = site.overview.unit, site.overview.whole, site.label
    noun = noun_of(label)
    columns = {
        "name": SiteColumn(
            label[:1].upper() + label[1:], f"The costliest {noun} comes first.", lambda e: e.name, False
        ),
        "failures": SiteColumn(
            "Failures", "Every failure in the time observed.", lambda e: Number.count(e.record.failures)
        ),
        "downtime": SiteColumn(
            formatting.with_unit("Down", hours_unit(site)),
            "The downtime of its failures.",
            lambda e: total(in_hours(site, e.record.downtime)),
        ),
        "cost": SiteColumn("Cost", "The cost of its failures, from the log.", lambda e: total(e.record.cost)),
        "mtbf": SiteColumn(
            formatting.with_unit("MTBF", unit),
            "One asset's operating time per failure. A failure with no known time before it does not count here.",
            lambda e: Number.of(e.record.mtbf if e.is_named else None, 3),
        ),
        "mttr": SiteColumn(
            formatting.with_unit("MTTR", hours_unit(site)),
            "The downtime per failure.",
            lambda e: Number.of(in_hours(site, e.record.mttr), 3),
        ),
        "availability": SiteColumn(
            "Available",
            "The share of the time in which neither a failure nor a planned job kept it down.",
            lambda e: _availability(e.record.availability if e.is_named else None),
        ),
        "trend": SiteColumn(
            "Trend",
            "Whether failures come faster or more slowly over the log, beyond chance (Laplace's test, at 5 %).",
            lambda e: _TRENDS[e.record.trend],
            False,
        ),
    }
    lacking = ["downtime", "mttr"] * (whole.downtime is None) + ["cost"] * (whole.cost is None)
    lacking += ["plan", "saving"] * (label == "mode")  # the modes of a part share one plan
    lacking += ["availability"] * (whole.availability is None)
    if site.is_split:
        columns |= _finding_columns(unit) | _plan_columns(site)
    return {key: column for key, column in columns.items() if key not in lacking}


def _finding_columns(unit: str) -> dict[str, SiteColumn]:
    weibull = "of the Weibull that the finding rests on, and not of the pooled lives. A constant rate has the shape 1."
    return {
        "finding": SiteColumn("Finding", "How it fails. A question mark: not yet sure.", _finding, False),
        "shape": SiteColumn("Weibull shape", f"The shape {weibull}", lambda e: _weibull(e, "shape")),
        "scale": SiteColumn(
            "Scale", f"{formatting.with_unit('The scale', unit)} {weibull}", lambda e: _weibull(e, "scale")
        ),
    }


def _plan_columns(site: Site) -> dict[str, SiteColumn]:
    plan = next((entry.plan for entry in site.entries if entry.plan), None)
    return {
        "costs": SiteColumn(
            "Planned / failure",
            "What a planned job costs, and what a failure costs with all it entails.",
            _costs,
            False,
        ),
        "plan": SiteColumn("Plan", "What costs least in the long run. A question mark: provisional.", _plan, False),
        "saving": SiteColumn(
            f"Saves per {plan.period}" if plan and not plan.is_yearly else "Saves a year",
            "Against what the log shows is done today.",
            lambda e: Number.of(e.saving.amount if e.saving else None, 2),
        ),
    }


def site_table(title: str, columns: Iterable[SiteColumn], entries: Sequence[Entry], note: str = "") -> Table:
    chosen = list(columns)
    rows = tuple(tuple(column.cell(entry) for column in chosen) for entry in entries)
    return Table(title, tuple(column.title for column in chosen), rows, note)


def bad_actors_table(site: Site) -> Table:
    rows = tuple(
        (
            bad.name,
            Number.count(bad.failures),
            Number.of(bad.expected, 3),
            Number.of(bad.ratio, 2),
            ", ".join(f"{name} ({count:,})" for name, count in bad.mostly),
            "Yes" if site.is_in_service(bad.name) else "No",
        )
        for bad in site.overview.bad_actors
    )
    return Table("Bad actors", tuple(BAD_ACTOR_MEANINGS), rows, bad_actors_sentence(site))


def costs_text(planned: float, failure: float) -> str:
    return f"{formatting.number(planned, 7)} / {formatting.number(failure, 7)}"


def total(amount: float | None) -> Number:
    return Number(amount, f"{amount:,.0f}") if amount is not None and abs(amount) >= 100 else Number.of(amount, 3)


def _availability(share: float | None) -> Number:
    """Any downtime at all shows."""
    return (
        Number.percent(None)
        if share is None
        else Number(share, f"{min(100 * share, 99.99 + (share == 1) / 100):.2f} %")
    )


def _finding(entry: Entry) -> Cell:
    if entry.finding:
        return entry.finding.name
    return "…" if entry.group and not entry.group.is_fitted else "Too few failures"


def _weibull(entry: Entry, parameter: str) -> Cell:
    """The finding's, since that of the pooled lives can tell of early failures where there are none."""
    finding = entry.finding
    candidates = (finding.lead, *finding.evidence.candidates) if finding and finding.lead and finding.evidence else ()
    found = next((each.found for each in candidates if each.found.scheme.hazard in ("weibull", "exponential")), None)
    if found is None or (parameter == "scale" and found.scheme.drifting):
        return Number.of(None)
    if found.scheme.is_constant:
        return Number.of(1.0 if parameter == "shape" else 1 / (found.fit.params["rate"] or math.nan), 3)
    return Number.of(found.fit.params[parameter], 3)


def _costs(entry: Entry) -> Cell:
    return costs_text(*entry.costs) if entry.costs else ""


def _plan(entry: Entry) -> Cell:
    return entry.plan.headline + "?" * entry.plan.provisional if entry.plan else ""
