"""The parts of a report for the engineer: ranking, models, plots, decisions and warnings."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from engine.analysis.analysis import Analysis
from engine.analysis.findings import Findings
from engine.analysis.fits.assessment import Assessment
from engine.analysis.fits.printed import reproductions
from engine.analysis.groups_verdict import overall_verdict
from engine.base import formatting
from engine.base.notes import Note
from engine.base.text import listed
from engine.charts.contour import contour_chart
from engine.charts.fits import USUAL_PLOTS, fit_chart
from engine.project.examples import Example
from engine.reports.decision_parts import answer_blocks, brief_answer_blocks
from engine.reports.document import Block, Bullets, Figures, Formula, Heading, Paragraph
from engine.reports.first_page import MOST_CAUTIONS, on_its_page
from engine.reports.fit_tables import (
    COLUMNS,
    covariance_table,
    estimates_table,
    printed_table,
    ranking_table,
    statistics_columns,
    status_meaning,
    summary_columns,
)
from engine.reports.process_tables import process_blocks, process_table

_MAIN_PLOTS = ("weibull_paper", "reliability")
_FURTHER_PLOTS = ("density", "pp", "difference", "time_on_test", "trend")
_MOST_PROCESSES = 4
_MAIN_HEIGHT = 3.3  # inches


def ranking_blocks(group: Findings, example: Example | None) -> Iterator[Block]:
    yield from process_blocks(group)
    summary, statistics = summary_columns(group), statistics_columns(group)
    marked = "The recommended model is in bold. " if group.recommended else ""
    twins = " ".join(status_meaning(group, each) for each in group.ranking if group.original_of(each))
    columns, note = [*summary, COLUMNS["mean"]], f"{marked}{summary[2].title}: {summary[2].meaning} {twins}"
    yield ranking_table(group, columns, "Models, best first", note)
    statistics.remove(COLUMNS["mean"])
    note = "KS, and AD and CvM where the data allow them, measure the gap to the data; smaller is closer."
    if COLUMNS["textbook_p"] in statistics:
        note += " The textbook p-value is too kind, since it ignores that the parameters were fitted."
    first_gap = statistics.index(COLUMNS["ks"])
    parts = {"Criteria and goodness of fit": statistics}
    if group.settings.test_runs:  # too wide for one table
        parts = {"Criteria": statistics[:first_gap], "Goodness of fit": statistics[first_gap:]}
    for title, part in parts.items():
        table = ranking_table(group, [COLUMNS["model"], *part], title, note if COLUMNS["ks"] in part else "")
        yield table.without_empty_columns()
    if example and (found := reproductions(example, group)):
        yield printed_table(found).of_columns((0, 1, 4, 2))
        yield Bullets(tuple(f"{each.ours.model.name}: {each.printed.note.text}" for each in found))


def brief_ranking(group: Findings) -> Iterator[Block]:
    if group.ranking:
        if processes := process_table(group, _MOST_PROCESSES):
            yield replace(processes.without_empty_columns(), title=f"{group.name}: repair processes", note="")
        yield ranking_table(group, [*summary_columns(group), COLUMNS["mean"]], f"{group.name}: life models, best first")


def plot_blocks(group: Findings, in_full: bool) -> Iterator[Block]:
    """The first page has the hazard at full width. A plot of half that has room for only one model."""
    if in_full:
        yield from (Figures((chart,), _MAIN_HEIGHT) for kind in _MAIN_PLOTS if (chart := fit_chart(kind, group)).marks)
    kinds = _FURTHER_PLOTS if in_full else USUAL_PLOTS[:2]
    charts = [fit_chart(kind, group).without_faint_lines() for kind in kinds]
    if in_full:
        charts.append(contour_chart(group.chosen, group.data))
    if drawn := tuple(chart for chart in charts if chart.marks):
        yield Figures(drawn)


def model_blocks(group: Findings, assessment: Assessment) -> Iterator[Block]:
    model = assessment.model
    yield Heading(f"{model.name} (recommended)" if assessment is group.recommended else model.name)
    if assessment.life or group.bounds(assessment):
        yield Formula(model.formula)
        yield replace(estimates_table(group, assessment).without_empty_columns(), title="")
    if covariance := covariance_table(assessment.fit):
        yield covariance
    if assessment.notes:
        yield Bullets(tuple(_said(note) for note in assessment.notes))
    if model.source:
        yield Paragraph(f"Source: {model.source}", small=True)


def decision_blocks(group: Findings, in_full: bool) -> Iterator[Block]:
    if not (answers := group.answers):
        return
    yield from answer_blocks(answers) if in_full else brief_answer_blocks(answers)
    if group.observed and (trend := group.observed.trend) and (in_full or not trend.is_significant):
        yield Heading("Is there a trend?")
        yield Paragraph(next((note.text for note in group.notes if note.code == "trend"), trend.sentence))


def warning_blocks(
    analysis: Analysis, models_have_theirs: bool, featured: Sequence[Findings], on_site: Sequence[Note] = ()
) -> Iterator[Block]:
    """Each remark once, with those of the `featured` groups and their models that it is about."""
    on_reading = analysis.reading.notes if analysis.reading else ()
    overall = overall_verdict(analysis).cautions if analysis.by else ()
    about: dict[Note, list[str]] = {note: [] for note in (*on_reading, *on_site, *overall)}

    def add(notes: Iterable[Note], subject: str) -> None:
        for note in notes:
            subjects = about.setdefault(note, [])
            subjects += [subject] if subject and subject not in subjects else []

    for group in featured:
        name = group.name if analysis.by else ""
        in_its_section = (
            (on_its_page(group) if analysis.history else group.doubts)[:MOST_CAUTIONS] if analysis.by else []
        )
        notes = group.doubts if analysis.by and analysis.history else group.notes  # a site's remarks would fill pages
        add((note for note in notes if note not in in_its_section), name)
        for each in () if models_have_theirs else filter(None, [group.chosen]) if analysis.by else group.ranking:
            own = (note for note in each.notes if note.warning and note not in group.notes)
            add(own, f"{each.model.name} for {name}" if name else each.model.name)
        if analysis.by:  # in brief, the answers leave their assumptions to this list
            add((Note("assumption", text) for answer in group.answers for text in answer.assumptions), name)

    def point(note: Note) -> str:
        subjects = about[note]
        is_general = not subjects or (len(featured) > 1 and subjects == [group.name for group in featured])
        return _said(note) if is_general else f"{_said(note)} ({listed(subjects, 8)})"

    points = tuple(map(point, sorted(about, key=lambda note: not note.warning)))
    if others := sum(bool(group.doubts) for group in analysis.groups if analysis.by and group not in featured):
        points += (f"Fit and the JSON have the warnings on {formatting.counted(others, 'other group')}.",)
    yield Bullets(points) if points else Paragraph("There are none on the data or the recommended model.")


def _said(note: Note) -> str:
    return f"Warning: {note.text}" if note.warning else note.text
