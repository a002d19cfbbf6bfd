"""What the site report says of the plant as a whole, beginning with page one for the plant manager."""

from collections.abc import Iterator
from dataclasses import replace

from engine.analysis.analysis import Analysis
from engine.analysis.factor_surveys import COMPARISON
from engine.analysis.site.site import Site
from engine.analysis.site.wording import MEASURES, bad_actors_sentence, noun_of, site_notes
from engine.charts.site import bad_actors_chart, pareto_chart, periods_chart, severity_chart
from engine.reports.document import (
    Block,
    Bullets,
    Callout,
    Figures,
    Heading,
    Paragraph,
    Table,
)
from engine.reports.site.summary import summarise
from engine.reports.site.tables import bad_actors_table, site_columns, site_table

_MOST_BAD_ACTORS = 15
_PLOT_HEIGHT = 2.25  # inches
_IN_BRIEF = ("name", "failures", "downtime", "cost", "mtbf", "finding", "plan", "saving")


def managers_page(site: Site) -> Iterator[Block]:
    summary = summarise(site)
    yield Callout(summary.basis, summary.headline)
    if summary.actions:
        yield Heading("What to do first")
        yield summary.steps
    yield Figures((pareto_chart(site, site.measure), periods_chart(site)), _PLOT_HEIGHT)
    if cautions := summary.cautions:
        more = f" The warnings list {len(cautions) - 1} more." * (len(cautions) > 1)
        yield Paragraph(f"Take care: {cautions[0].text}{more}", small=True)


def plant_blocks(site: Site, in_full: bool) -> Iterator[Block]:
    """What lies across the groups."""
    most_bad_actors = None if in_full else _MOST_BAD_ACTORS
    has_fleet = len(site.overview.records.get("asset", ())) > 1
    yield Figures((severity_chart(site), *[bad_actors_chart(site)] * has_fleet))
    if site.overview.bad_actors:
        table = bad_actors_table(site).without_empty_columns()
        rest = len(table.rows) - len(table.rows[:most_bad_actors])
        note = "They fail more often than the fleet, beyond chance. Their rates are shrunk towards the fleet's."
        yield replace(
            table, rows=table.rows[:most_bad_actors], note=note + f" The workbook has {rest:,} more." * (rest > 0)
        )
    elif has_fleet:
        yield Paragraph(bad_actors_sentence(site))
    if changes := summarise(site).changes:
        yield Heading("Changes in the rate of failure")
        yield Bullets(changes)


def groups_table(site: Site, in_full: bool = False) -> Table:
    """Every group, so that none is missing."""
    columns = [column for key, column in site_columns(site).items() if in_full or key in _IN_BRIEF]
    note = f"In order of their share of {MEASURES[site.measure]}."
    note += " A question mark means that the log is not yet enough to be sure." * site.is_split
    table = site_table(f"{noun_of(site.label).capitalize()}s", columns, site.entries, note)
    return table.without_empty_columns()


def plant_sheets(site: Site) -> Iterator[Table]:
    """For the workbook: the figures by every other label."""
    for label in site.overview.records:
        if label != site.label:
            yield groups_table(replace(site, label=label), in_full=True)


def terminal_blocks(site: Site) -> Iterator[Block]:
    summary = summarise(site)
    yield Callout(summary.basis, summary.headline)
    yield summary.steps
    yield groups_table(site)
    if len(site.overview.records.get("asset", ())) > 1 and bad_actors_sentence(site) not in summary.basis:
        yield Paragraph(bad_actors_sentence(site))
    yield Bullets((*summary.changes, *(note.text for note in site_notes(site))))


def without_comparison(site: Site) -> Analysis:
    """That a motor outlasts a strainer was not asked, and the bad actors say how assets differ."""
    analysis = site.analysis
    if analysis.by not in ("asset", "component", "mode"):
        return analysis
    return replace(
        analysis, surveys={title: each for title, each in analysis.surveys.items() if title != COMPARISON.title}
    )
