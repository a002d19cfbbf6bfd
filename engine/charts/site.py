"""The plant at a glance. A bar or a point picks its place among the site's entries, or its period."""

from collections.abc import Iterator

import numpy as np

from engine.analysis.site.site import Entry, Site
from engine.analysis.site.wording import MEASURES, bad_actors_sentence, capitalised, hours_unit, in_hours, noun_of
from engine.base import formatting
from engine.base.arrays import Floats
from engine.charts.chart import Axis, Band, Bars, Chart, Colour, Line, Mark, Points, Rule
from engine.decisions.outlook.outlook import Outlook
from engine.decisions.over_time.change import Change
from engine.plant.labels import events_of
from engine.plant.overview import Measure
from engine.plant.periods import Periods, days_of, periods_of

_USUAL, _AHEAD, _BAD, _UNNAMED = 0, 1, 2, 4  # places in the palette
_MOST_BARS = 8
_LOWEST_TOP = 5  # of an axis of counts, so that its ticks are whole numbers


def pareto_chart(site: Site, measure: Measure) -> Chart:
    amounts = np.array([_amount(site, entry, measure) for entry in site.entries])
    rows = np.argsort(-amounts, kind="stable")[: min(_MOST_BARS, (amounts > 0).sum())]
    if not len(rows):
        return Chart.blank("Pareto", "The log holds no failure.")
    shown, shares = [site.entries[row] for row in rows], amounts[rows] / amounts.sum()
    marks = tuple(
        Bars(place + np.array([-0.5, 0.5]), amounts[[row]], "", _colour(entry), True, True, rows[[place]], (share,))
        for place, (row, entry, share) in enumerate(zip(rows, shown, (formatting.percent(s, 2) for s in shares)))
    )
    others, noun = int((amounts > 0).sum()) - len(rows), noun_of(site.label)
    caption = f"Each {noun}'s share of {MEASURES[measure]}."
    if others:
        caption += f" The other {others:,} make up {formatting.percent(1 - shares.sum(), 2)}."
    if any(entry.is_bad_actor for entry in shown):
        caption += " Bad actors are red."
    x = Axis(
        formatting.with_unit(measure.capitalize(), hours_unit(site) * (measure == "downtime")),
        limits=(0, 1.22 * amounts.max()),
    )
    y = Axis("", limits=(-0.6, len(rows) - 0.4), categories=tuple(entry.name for entry in shown))
    return Chart(f"Pareto: the top {len(rows)}" if others else "Pareto", x, y, marks, caption)


def severity_chart(site: Site) -> Chart:
    """Knights's jack-knife diagram. Without downtime it shows cost, and without either, the time between failures."""
    measure = next(each for each in ("downtime", "cost", "failures") if each in site.overview.measures)
    records = [entry.record for entry in site.entries]
    title, y_label, values = {
        "downtime": (
            "How often against how long",
            formatting.with_unit("MTTR", hours_unit(site)),
            [in_hours(site, r.mttr) for r in records],
        ),
        "cost": ("How often against how costly", "Cost per failure", [r.cost_per_failure for r in records]),
        "failures": (
            "How many against how soon",
            formatting.with_unit("MTBF", site.overview.unit),
            [r.mtbf for r in records],
        ),
    }[measure]
    often, each = np.array([float(r.failures) for r in records]), np.array([value or 0.0 for value in values])
    rows = np.flatnonzero((often > 0) & (each > 0))
    if not len(rows):
        return Chart.blank(title, "The log has too few failures to tell.")
    x, y = Axis("Failures", "log", _around(often[rows])), Axis(y_label, "log", _around(each[rows]))
    marks: list[Mark] = []
    caption = "The worst are at the lower right. The log has no downtime or cost to weigh them by."
    if measure != "failures":
        across = np.array(_around(often[rows]))
        marks.append(Line(across, (often * each)[rows].mean() / across, weight="faint", dashed=True))
        caption = (
            f"Those above the dashed line have more than an even share of the {measure}. "
            "To the right, make it fail less often; at the top, make each failure hurt less."
        )
    for colour in (_BAD, _USUAL, _UNNAMED):
        if len(own := rows[[_colour(site.entries[row]) == colour for row in rows]]):
            marks.append(Points(often[own], each[own], "", colour, rows=own, tags=tuple(records[r].name for r in own)))
    return Chart(title, x, y, tuple(marks), caption)


def bad_actors_chart(site: Site) -> Chart:
    """A point picks its place in the overview's `fleet`."""
    names, bad = list(site.overview.fleet), {each.name for each in site.overview.bad_actors}
    if len(names) < 2:
        return Chart.blank("Bad actors", "Too few assets have failed to compare them.")
    seen, due = np.array(list(site.overview.fleet.values())).T
    order, is_bad = np.argsort(due - seen), np.array([name in bad for name in names])
    ends = np.array([0, 1.08 * max(due.max(), seen.max())])
    marks: list[Mark] = [Line(ends, ends, weight="faint", dashed=True)]
    for colour, own in ((_BAD, order[is_bad[order]]), (_USUAL, order[~is_bad[order]])):
        marks.append(Points(due[own], seen[own], "", colour, rows=own, tags=tuple(names[row] for row in own)))
    x, y = Axis("Failures at the fleet's rate", limits=(0, ends[1])), Axis("Failures", limits=(0, ends[1]))
    return Chart("Bad actors", x, y, tuple(marks), f"{bad_actors_sentence(site)} On the line, an asset is average.")


def periods_chart(site: Site, entry: Entry | None = None) -> Chart:
    """Failures by period, of one group or of the whole plant, with the outlook and any change."""
    periods, history = periods_of(site.history), site.history
    chosen = history.events.failed & events_of(history, site.label if entry else "", entry.name if entry else "")
    counts = np.bincount(periods.of_event[chosen], minlength=len(periods)).astype(float)
    development = site.development_of(entry)
    marks: list[Mark] = [Bars(periods.edges, counts, "", _USUAL, solid=True, rows=np.arange(len(periods)))]
    is_dated, said = periods.name != "age", []
    if development.outlook and is_dated:
        marks += _outlook_marks(development.outlook, periods)
        said.append(f"The outlook is spread evenly over its {periods.name}s, with its interval.")
    if development.change and is_dated:
        marks += _change_marks(development.change)
        said.append("The dashed line marks a change in the rate.")
    highest = max([counts.max(), *(mark.high.max() for mark in marks if isinstance(mark, Band)), _LOWEST_TOP])
    x = Axis("", dates=True) if is_dated else Axis(formatting.with_unit("Time watched", history.unit))
    title = f"Failures by {periods.name}"
    y = Axis("Failures", limits=(0, 1.2 * highest))
    return Chart(f"{capitalised(entry.name)}: {title.lower()}" if entry else title, x, y, tuple(marks), " ".join(said))


def _outlook_marks(outlook: Outlook, periods: Periods) -> Iterator[Mark]:
    """Its own periods need not be the chart's, so its total is spread evenly."""
    dates = [period.dates for period in outlook.periods if period.dates]
    if dates:
        x = days_of([dates[0][0], dates[-1][1]])
        mean, low, high = (
            np.full(2, total * np.diff(periods.edges).mean() / (x[1] - x[0]))
            for total in (outlook.expected, *outlook.interval)
        )
        yield Band(x, low, high, "", _AHEAD)
        yield Line(x, mean, "Outlook", _AHEAD, "bold")


def _change_marks(change: Change) -> Iterator[Mark]:
    if change.date is not None:
        yield Rule(float(days_of(change.date)), change.label)


def _amount(site: Site, entry: Entry, measure: Measure) -> float:
    return (in_hours(site, entry.record.downtime) or 0) if measure == "downtime" else entry.record.amount(measure)


def _colour(entry: Entry) -> Colour:
    return _BAD if entry.is_bad_actor else _USUAL if entry.is_named else _UNNAMED


def _around(values: Floats) -> tuple[float, float]:
    return float(values.min() / 1.6), float(values.max() * 1.6)
