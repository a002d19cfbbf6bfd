"""The site report's page for each group that matters."""

import textwrap
from collections.abc import Container, Iterator

from engine.analysis.findings import Findings
from engine.analysis.site.actions import ranked_actions
from engine.analysis.site.site import Entry, Site, asks_of_model
from engine.analysis.site.wording import MEASURES, downtime_text, noun_of
from engine.base import formatting
from engine.charts.prospects import plan_chart
from engine.charts.site import periods_chart
from engine.plant.labels import commonest, events_of
from engine.reports.document import Block, Bullets, Callout, Figures, Heading, KeyFigure, KeyFigures, Paragraph
from engine.reports.first_page import cautions, on_its_page, telling_chart
from engine.reports.site.orders import worst_orders_table
from engine.reports.site.summary import MOST_ACTIONS
from engine.reports.site.tables import site_columns

_MOST_PAGES, _COVERED, _FEWEST_FAILURES = 8, 0.8, 5
_MOST_NAMED, _MOST_ORDERS = 5, 4
_PLOT_HEIGHT = 2.2  # inches
_LINES, _LETTERS = 24, 95  # that the page has left for its prose and its orders, and of a line
_KEY_FIGURES = ("failures", "cost", "downtime", "mtbf", "availability")


def groups_that_matter(site: Site) -> list[tuple[Entry, Findings]]:
    """Those with an action on page one, and the costliest until most of the burden is accounted for."""
    names = [action.name for action in ranked_actions(site, MOST_ACTIONS) if action.label == site.label]
    entries = {each.name: each for each in site.entries if each.is_named}
    chosen = [entries.pop(name) for name in names if name in entries]
    for entry in entries.values():
        if len(chosen) < _MOST_PAGES and sum(each.share for each in chosen) < _COVERED:
            chosen.append(entry)
    return [(each, each.group) for each in chosen if each.group and each.record.failures >= _FEWEST_FAILURES]


def group_page(site: Site, entry: Entry, group: Findings, sections: Container[str]) -> Iterator[Block]:
    basis = group.finding.basis if group.finding else ""
    opening = Callout(f"{basis} {group.verdict.action}".strip(), group.verdict.headline)
    yield opening
    yield _track_record(site, entry)
    if "plots" in sections:
        why = plan_chart(group.plan) if group.plan and group.plan.age is not None else telling_chart(group)
        yield Figures(tuple(chart for chart in (periods_chart(site, entry), why) if chart.marks), _PLOT_HEIGHT)
    answers, care = list(_answers(site, group) if "decisions" in sections else ()), list(cautions(on_its_page(group)))
    yield from answers
    yield from _where_and_how(site, entry, room=_LINES - sum(map(_lines, (opening, *answers, *care))))
    yield from care


def _lines(block: Block) -> int:
    """Roughly, with the space around it."""
    texts = [block.title, block.text] if isinstance(block, Callout) else [getattr(block, "text", "")]
    return 1 + sum(len(textwrap.wrap(line, _LETTERS)) for text in texts for line in text.splitlines())


def _answers(site: Site, group: Findings) -> Iterator[Block]:
    said = _said_of_the_plant(site, group)
    for answer in group.answers if asks_of_model(group) else group.prospects.answers if group.prospects else ():
        yield Heading(answer.title)
        doubts = (note.text for note in answer.notes if note.warning and note.code not in said)
        yield Paragraph(" ".join([answer.sentence, *doubts]))


def _said_of_the_plant(site: Site, group: Findings) -> list[str]:
    """The codes of the notes that every page would only repeat from the report's warnings."""
    whole, own = site.development_of(None).outlook, group.outlook
    if not (whole and own):
        return []
    adds_nothing = {each.asset for each in own.left_out} <= {each.asset for each in whole.left_out}
    return ["log-stops", *["not-in-service"] * adds_nothing]


def _where_and_how(site: Site, entry: Entry, room: int) -> Iterator[Block]:
    """What someone who looks for the cause asks first, with as many orders as there is `room` for."""
    failed = site.history.events.failed & events_of(site.history, site.label, entry.name)
    points = []
    for label in (label for label in site.overview.records if label != site.label):
        counted = commonest(site.history, label, failed, _MOST_NAMED)
        if counted:
            points.append(f"By {noun_of(label)}: {', '.join(f'{name} ({count:,})' for name, count in counted)}.")
    if points:
        yield Heading("Where most of its failures are")
        yield Bullets(tuple(points))
    if room > 0 and site.measure != "failures":
        yield worst_orders_table(site, failed, min(room, _MOST_ORDERS))


def _track_record(site: Site, entry: Entry) -> KeyFigures:
    columns, record = site_columns(site), entry.record
    details = {
        site.measure: f"{formatting.percent(entry.share, 2)} of {MEASURES[site.measure]}",
        "mtbf": "for one asset",
    }
    if entry.group and entry.group.data.failures < record.failures:  # the finding counts only those
        details["failures"] = f"{entry.group.data.failures:,} of them at a known age"
    if record.planned:
        details.setdefault("failures", f"and {formatting.counted(record.planned, 'planned job')}")
    if "mttr" in columns:
        details.setdefault("downtime", f"{downtime_text(site, record.mttr, 3)} per failure")
    keys = [key for key in _KEY_FIGURES if key in columns][:4]
    return KeyFigures(
        tuple(KeyFigure(columns[key].title, columns[key].cell(entry), details.get(key, "")) for key in keys)
    )
