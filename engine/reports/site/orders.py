"""The orders behind a figure, with all that their rows say."""

from collections.abc import Iterable, Sequence

import numpy as np

from engine.analysis.site.site import Site
from engine.analysis.site.wording import hours_unit, in_hours
from engine.base import formatting
from engine.base.arrays import Ints, Mask
from engine.base.text import listed
from engine.plant.labels import events_of
from engine.plant.periods import periods_of
from engine.reports.document import Cell, Number, Table
from engine.reports.site.tables import total

_MOST_ORDERS = 1000


def orders_table(site: Site, label: str, name: str, period: int | None = None) -> Table:
    """The failures and planned jobs of a group, or without a label of all. The latest come first."""
    history, events = site.history, site.history.events
    chosen, title = events_of(history, label, name), name or "The whole plant"
    if period is not None:
        periods = periods_of(history)
        chosen, title = chosen & (periods.of_event == period), f"{title}, {periods.title(period)}"
    found = np.flatnonzero(chosen & (events.failed | events.renewed))
    times = events.age if events.time is None else events.time
    rows = found[np.argsort(times[found], kind="stable")[::-1][:_MOST_ORDERS]]
    columns = _columns(site, rows, (*history.labels, *history.columns))
    columns["Read as"] = np.where(events.failed[rows], "Failure", "Planned").tolist()
    several = len(site.analysis.sources) > 1
    places = ((f"{p.file}:{p.row}" if several else str(p.row) for p in history.places(row)) for row in rows.tolist())
    columns["Rows of the file"] = [listed(own, 4) for own in places]
    failed = int(events.failed[found].sum())
    note = f"{title}: {formatting.counted(failed, 'failure')}"
    note += f" and {formatting.counted(len(found) - failed, 'planned job')}." if len(found) > failed else "."
    note += f" These are the latest {len(rows):,}." if len(rows) < len(found) else ""
    return Table("Orders", tuple(columns), tuple(zip(*columns.values())), note)


def worst_orders_table(site: Site, chosen: Mask, most: int) -> Table:
    """For a log with costs or downtimes."""
    history, reading, found = site.history, site.analysis.reading, np.flatnonzero(chosen)
    rows = found[np.argsort(-getattr(history.events, site.measure)[found], kind="stable")[:most]]
    texts = [header for header in (reading.recipe.headers_of("text") if reading else ()) if header in history.columns]
    labels = [label for label in site.overview.records if label != site.label and not (texts and label == "mode")]
    columns = _columns(site, rows, (*labels, *texts))
    title = "Its costliest failures" if site.measure == "cost" else "Its longest stops"
    return Table(title, tuple(columns), tuple(zip(*columns.values())))


def _columns(site: Site, rows: Ints, headers: Iterable[str]) -> dict[str, Sequence[Cell]]:
    history, events = site.history, site.history.events
    columns: dict[str, Sequence[Cell]] = {}
    if events.time is None:
        columns[formatting.with_unit("Age", history.unit)] = [Number.of(age) for age in events.age[rows].tolist()]
    else:
        columns["Date"] = np.datetime_as_string(events.time[rows], unit="D").tolist()
    for header in dict.fromkeys(headers):
        cells = events.mode if header == "mode" else history.column(header)
        columns.setdefault(header[:1].upper() + header[1:], cells.take(rows).tolist())
    if events.downtime is not None:
        columns[formatting.with_unit("Down", hours_unit(site))] = [
            Number.of(in_hours(site, time), 3) for time in events.downtime[rows].tolist()
        ]
    if events.cost is not None:
        columns["Cost"] = [total(cost) for cost in events.cost[rows].tolist()]
    return columns
