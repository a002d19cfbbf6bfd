"""What a report says. The PDF, the web page and the workbook are all written from this one description."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import replace

import engine
from engine.analysis.analysis import FEWEST_FOR_DETAIL, MOST_DETAILED, Analysis
from engine.analysis.assessment import Assessment
from engine.analysis.findings import Findings
from engine.charts.groups import MOST_OVERLAID, mode_charts
from engine.project.examples import Example, all_examples
from engine.project.report_options import ReportOptions, default_title
from engine.reports.document import (
    Block,
    Bullets,
    Contents,
    Figures,
    Heading,
    PageBreak,
    Paragraph,
    Report,
    Section,
    Table,
)
from engine.reports.first_page import first_page, group_summary
from engine.reports.fit_tables import overview_table
from engine.reports.group_parts import decision_blocks, model_blocks, plot_blocks, ranking_blocks, warning_blocks
from engine.reports.provenance import data_blocks, method_blocks
from engine.reports.sheets import sheets
from engine.reports.studies import study_section
from engine.simulation.study import Study

_MOST_SECTIONS = 100


def describe_report(
    analysis: Analysis,
    options: ReportOptions,
    example: str = "",
    studies: Sequence[Study] = (),
    with_sheets: bool = False,
) -> Report:
    """`with_sheets` gathers the many small tables into a few long ones, and adds the curves, lives and ledger."""
    source = all_examples().get(example)
    details = list(_by_group(analysis, options) if analysis.by else _single(analysis.groups[0], options, source))
    if with_sheets:
        details = [_without_tables(section) for section in details]
    group_sections = {section.title for section in details} if analysis.by else set()
    warnings = warning_blocks(analysis, "models" in options.sections and not analysis.by, group_sections)
    sections = [
        *([Section("Data", tuple(data_blocks(analysis, source)))] if "data" in options.sections else []),
        *([Section("Overview", tuple(_overview(analysis)))] if analysis.by else []),
        *details,
        Section("Warnings and assumptions", tuple(warnings)),
        *(map(study_section, studies) if "studies" in options.sections else ()),
        *([Section("Methods", tuple(method_blocks(analysis)))] if "methods" in options.sections else []),
        *([Section("Tables", tuple(sheets(analysis)))] if with_sheets else []),
    ]
    opening = (*first_page(analysis, options.notes), PageBreak(), Contents())
    return Report(
        ", ".join(filter(None, (options.title or default_title(analysis.sources), analysis.part))),
        (Section("", opening), *(section for section in sections if section.blocks)),
        options.plant,
        options.author,
        datetime.date.today(),
        options.logo,
        options.paper,
        f"Bathtub {engine.__version__}",
    )


def _single(group: Findings, options: ReportOptions, example: Example | None) -> Iterator[Section]:
    if "ranking" in options.sections:
        yield Section("Ranking", tuple(ranking_blocks(group, example)))
    if "plots" in options.sections:
        yield Section("Plots", tuple(plot_blocks(group, in_full=True)))
    if "decisions" in options.sections:
        yield Section("Decisions", tuple(decision_blocks(group, in_full=True)))
    if "models" in options.sections:
        ordered = sorted(group.ranking, key=lambda each: each is not group.chosen)
        yield Section("Models", tuple(block for each in ordered for block in model_blocks(group, each)))


def _by_group(analysis: Analysis, options: ReportOptions) -> Iterator[Section]:
    """A small group gets only its summary, and one without a fit has said all that it can in the overview."""
    detailed = analysis.detailed
    for group in analysis.worst_first[:_MOST_SECTIONS]:
        if not (group.chosen and group.chosen.life):
            continue
        blocks: list[Block] = list(group_summary(group))
        if group in detailed:
            blocks = [PageBreak(), *blocks, *_group_details(group, group.chosen, options)]
        yield Section(group.name, tuple(blocks))


def _group_details(group: Findings, chosen: Assessment, options: ReportOptions) -> Iterator[Block]:
    if "plots" in options.sections:
        yield from plot_blocks(group, in_full=False)
    if "ranking" in options.sections:
        yield from ranking_blocks(group, None)
    if "models" in options.sections:
        yield from model_blocks(group, chosen)
    if "decisions" in options.sections:
        yield from decision_blocks(group, in_full=False)


def _overview(analysis: Analysis) -> Iterator[Block]:
    note = (
        "The groups with the most failures come first. A question mark means that the pattern is not clear. "
        f"Those with {FEWEST_FOR_DETAIL} failures or more have a full section, up to {MOST_DETAILED} of them."
    )
    yield replace(overview_table(analysis.worst_first, analysis.by), note=note)
    if modes := analysis.modes:
        yield Heading("All modes in series")
        yield Paragraph(modes.sentence)
        yield Figures(tuple(mode_charts(modes, [group.name for group in analysis.worst_first[:MOST_OVERLAID]])))
        yield Bullets(tuple(note.text for note in modes.notes))


def _without_tables(section: Section) -> Section:
    return replace(section, blocks=tuple(block for block in section.blocks if not isinstance(block, Table)))
