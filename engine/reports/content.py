"""What a report says. The PDF, the web page and the workbook are all written from this one description."""

import datetime
from collections.abc import Container, Iterator, Sequence
from dataclasses import replace

import engine
from engine.analysis.analysis import FEWEST_FOR_DETAIL, MOST_DETAILED, Analysis
from engine.analysis.answers.group_answers import part_answers
from engine.analysis.findings import Findings
from engine.analysis.site.site import Site
from engine.analysis.site.wording import capitalised
from engine.charts.groups import MOST_OVERLAID, mode_charts
from engine.project.examples import Example, all_examples
from engine.project.report_options import ReportOptions, default_title
from engine.reports.decision_parts import answer_blocks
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
from engine.reports.factor_parts import factor_sections, factor_summary, is_only_regression
from engine.reports.first_page import first_page, group_summary
from engine.reports.fit_tables import overview_table
from engine.reports.group_parts import (
    brief_ranking,
    decision_blocks,
    model_blocks,
    plot_blocks,
    ranking_blocks,
    warning_blocks,
)
from engine.reports.provenance import data_blocks, method_blocks
from engine.reports.sheets import sheets
from engine.reports.site.group_pages import group_page, groups_that_matter
from engine.reports.site.report import groups_table, managers_page, plant_blocks, plant_sheets, without_comparison
from engine.reports.site.summary import summarise
from engine.reports.studies import study_section
from engine.simulation.study import Study


def describe_report(
    analysis: Analysis,
    options: ReportOptions,
    example: str = "",
    studies: Sequence[Study] = (),
    with_sheets: bool = False,
) -> Report:
    """`with_sheets` gathers the many small tables into a few long ones, and adds the curves, lives and ledger."""
    source, site, wanted = all_examples().get(example), Site.of(analysis), options.sections
    analysis = without_comparison(site) if site else analysis
    details: list[Section] = []
    featured: list[Findings] = []
    if site and site.is_split:
        details, featured = _site_sections(site, wanted, with_sheets)
    elif analysis.by:
        details, featured = _group_sections(analysis, wanted, with_sheets)
    elif not is_only_regression(analysis):
        details, featured = list(_single(analysis.groups[0], site, wanted, source, with_sheets)), [analysis.groups[0]]
    warnings = warning_blocks(
        analysis, "models" in wanted and not analysis.by, featured, summarise(site).notes if site else ()
    )
    sections = [
        *details,
        *(
            each
            for each in factor_sections(analysis)
            if "decisions" in wanted or not each.title.startswith("Decisions")
        ),
        *([Section("Data", tuple(data_blocks(analysis, source)))] if "data" in wanted else []),
        Section("Warnings and assumptions", tuple(warnings)),
        *(map(study_section, studies) if "studies" in wanted else ()),
        *([Section("Methods", tuple(method_blocks(analysis)))] if "methods" in wanted else []),
        _prose(Section("Appendix: the other models", tuple(_appendix(featured, analysis.by, wanted))), with_sheets),
        *([Section("Tables", (*(plant_sheets(site) if site else ()), *sheets(analysis)))] if with_sheets else []),
    ]
    summary = managers_page(site) if site and (site.is_split or not analysis.by) else first_page(analysis)
    opening = (*summary, *factor_summary(analysis), *_remarks(options.notes), PageBreak(), Contents())
    title = options.title or default_title(analysis.sources, is_site=site is not None)
    return Report(
        ", ".join(filter(None, (title, analysis.part))),
        (Section("", opening), *(section for section in sections if section.blocks)),
        options.plant,
        options.author,
        datetime.date.today(),
        options.logo,
        options.paper,
        f"Bathtub {engine.__version__}",
    )


def _site_sections(site: Site, wanted: Container[str], with_sheets: bool) -> tuple[list[Section], list[Findings]]:
    featured = groups_that_matter(site)
    pages = (
        Section(capitalised(group.name), (PageBreak(), *group_page(site, entry, group, wanted)))
        for entry, group in featured
    )
    table = groups_table(site, in_full=with_sheets)
    every = Section(f"All {table.title.lower()}", (PageBreak(), table if with_sheets else replace(table, title="")))
    across = Section("Across the plant", (*plant_blocks(site, with_sheets), *_modes(site.analysis)))
    return [across, *pages, every], [group for _, group in featured]


def _group_sections(
    analysis: Analysis, wanted: Container[str], with_sheets: bool
) -> tuple[list[Section], list[Findings]]:
    """A small group gets only its summary, and one without a fit has said all that it can in the overview."""
    note = (
        "The worst groups come first. A question mark means that the pattern is not sure. "
        f"Those with {FEWEST_FOR_DETAIL} failures or more have a full section, up to {MOST_DETAILED} of them."
    )
    overview = replace(overview_table(analysis.worst_first, analysis.by), note=note)
    sections, detailed = [Section("Overview", (overview, *_modes(analysis)))], analysis.detailed
    fitted = [group for group in analysis.worst_first[:MOST_DETAILED] if group.chosen and group.chosen.life]
    for group in fitted:
        blocks: list[Block] = list(group_summary(group))
        if group in detailed:
            blocks = [PageBreak(), *blocks, *_group_details(group, wanted)]
        sections.append(_prose(Section(group.name, tuple(blocks)), with_sheets))
    return sections, fitted


def _group_details(group: Findings, wanted: Container[str]) -> Iterator[Block]:
    if "plots" in wanted:
        yield from plot_blocks(group, in_full=False)
    if "decisions" in wanted:
        yield from decision_blocks(group, in_full=False)
    if "models" in wanted and group.chosen:
        yield from model_blocks(group, group.chosen)


def _single(
    group: Findings, site: Site | None, wanted: Container[str], example: Example | None, with_sheets: bool
) -> Iterator[Section]:
    if site:
        yield Section("Across the plant", (*plant_blocks(site, with_sheets), groups_table(site, in_full=with_sheets)))
        yield Section("All fitted as one", (PageBreak(), *first_page(site.analysis)))
    sections = [
        Section("Decisions", tuple(decision_blocks(group, in_full=True)) if "decisions" in wanted else ()),
        Section("Ranking", tuple(ranking_blocks(group, example)) if "ranking" in wanted else ()),
        Section("Plots", tuple(plot_blocks(group, in_full=True)) if "plots" in wanted else ()),
        Section("The model", tuple(model_blocks(group, group.chosen)) if "models" in wanted and group.chosen else ()),
    ]
    yield from (_prose(section, with_sheets) for section in sections)


def _appendix(groups: Sequence[Findings], by: str, wanted: Container[str]) -> Iterator[Block]:
    for group in groups:
        if by and "ranking" in wanted:
            yield from brief_ranking(group)
        elif not by and "models" in wanted:
            yield from (
                block for each in group.ranking if each is not group.chosen for block in model_blocks(group, each)
            )


def _modes(analysis: Analysis) -> Iterator[Block]:
    if modes := analysis.modes:
        yield Heading("All modes in series")
        yield Paragraph(modes.sentence)
        yield Figures(tuple(mode_charts(modes, [group.name for group in analysis.worst_first[:MOST_OVERLAID]])))
        yield Bullets(tuple(note.text for note in modes.notes))
    yield from answer_blocks(part_answers(analysis))


def _remarks(notes: str) -> Iterator[Block]:
    if notes.strip():
        yield Heading("Notes")
        yield from (Paragraph(line) for line in notes.splitlines() if line.strip())


def _prose(section: Section, with_sheets: bool) -> Section:
    """The workbook has the same figures in its long tables."""
    if not with_sheets:
        return section
    return replace(section, blocks=tuple(block for block in section.blocks if not isinstance(block, Table)))
