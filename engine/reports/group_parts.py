"""The parts of a report for the engineer: ranking, models, plots, decisions and warnings."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from engine.analysis.assessment import Assessment
from engine.analysis.findings import Findings
from engine.analysis.printed import reproductions
from engine.analysis.whole import Analysis
from engine.charts.advice import advice_chart
from engine.charts.chart import Chart, Line
from engine.charts.contour import contour_chart
from engine.charts.fits import USUAL_PLOTS, fit_chart
from engine.examples import Example
from engine.notes import Note
from engine.reading.text import listed, plain_notes
from engine.reports.decision_tables import answer_table, at_risk_table
from engine.reports.document import Block, Bullets, Callout, Figures, Formula, Heading, Paragraph, Table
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

_MAIN_PLOTS = ("weibull_paper", "reliability")
_FURTHER_PLOTS = ("density", "pp", "difference", "time_on_test", "trend")
_MAIN_HEIGHT, _PLAN_HEIGHT = 3.3, 2.5  # inches


def ranking_blocks(group: Findings, example: Example | None) -> Iterator[Block]:
    summary, statistics = summary_columns(group), statistics_columns(group)
    marked = "The recommended model is in bold. " if group.recommended else ""
    twins = " ".join(status_meaning(group, each) for each in group.ranking if group.original_of(each))
    columns, note = [*summary, COLUMNS["mean"]], f"{marked}{summary[2].title}: {summary[2].meaning} {twins}"
    yield ranking_table(group, columns, "Models, best first", note)
    statistics.remove(COLUMNS["mean"])
    note = "KS, AD and CvM measure the gap between the model and the data; smaller is closer."
    if COLUMNS["textbook_p"] in statistics:
        note += " The textbook p-value is too kind, since it ignores that the parameters were fitted."
    table = ranking_table(group, [COLUMNS["model"], *statistics], "Criteria and goodness of fit", note)
    yield table.without_empty_columns()
    if example and (found := reproductions(example, group)):
        table = printed_table(found)
        yield Table(table.title, table.headers[:4], tuple(row[:4] for row in table.rows))
        yield Bullets(tuple(f"{each.ours.model.name}: {each.printed.note.text}" for each in found))


def plot_blocks(group: Findings, in_full: bool) -> Iterator[Block]:
    """The first page has the hazard at full width. A plot of half that has room for only one model."""
    if in_full:
        yield from (Figures((chart,), _MAIN_HEIGHT) for kind in _MAIN_PLOTS if (chart := fit_chart(kind, group)).marks)
    charts = [_alone(fit_chart(kind, group)) for kind in (_FURTHER_PLOTS if in_full else USUAL_PLOTS[:2])]
    if in_full:
        charts.append(contour_chart(group.chosen, group.data))
    if drawn := tuple(chart for chart in charts if chart.marks):
        yield Figures(drawn)


def _alone(chart: Chart) -> Chart:
    rivals = [mark for mark in chart.marks if isinstance(mark, Line) and mark.weight == "faint"]
    return replace(chart, marks=tuple(mark for mark in chart.marks if mark not in rivals))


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
    """In brief, only the plans that were asked for get a table and a plot."""
    if group.advice is None or group.chosen is None:
        return
    stated: set[str] = set()
    for answer in group.advice.answers:
        if not in_full and answer.topic == "burn_in" and not group.settings.questions.costs:
            continue
        yield Heading(answer.title)
        yield Paragraph(answer.sentence)
        if warnings := [note.text for note in answer.notes if note.warning]:
            yield Callout("\n".join(warnings), warning=True)
        if in_full or answer.topic in ("replacement", "joint", "forecast"):
            if answer.quantities:
                yield answer_table(group.advice, answer).without_empty_columns()
            if (chart := advice_chart(group, answer.topic)).marks:
                yield Figures((chart,), _PLAN_HEIGHT)
        if answer.topic == "forecast" and (table := at_risk_table(group.advice)):
            yield table
        remarks = [*(note.text for note in answer.notes if not note.warning), *answer.assumptions]
        if fresh := [remark for remark in remarks if remark not in stated]:
            yield Paragraph(" ".join(fresh), small=True)
        stated.update(remarks)
    if group.observed and group.observed.trend:
        yield Heading("Is there a trend?")
        yield Paragraph(group.observed.trend.sentence)


def warning_blocks(analysis: Analysis, models_have_theirs: bool) -> Iterator[Block]:
    """Each remark once, with the groups and models that it is about."""
    about: dict[Note, list[str]] = {
        note: [] for note in plain_notes(analysis.reading.notes if analysis.reading else ())
    }

    def add(notes: Iterable[Note], subject: str) -> None:
        for note in notes:
            about.setdefault(note, []).extend([subject] if subject else [])

    for group in analysis.worst_first:
        name = group.name if analysis.by else ""
        add(group.notes, name)
        for each in () if models_have_theirs else group.ranking:
            own = (note for note in each.notes if note.warning and note not in group.notes)
            add(own, f"{each.model.name} for {name}" if name else each.model.name)

    def point(note: Note) -> str:
        subjects = about[note]
        is_general = not subjects or (len(analysis.groups) > 1 and subjects == [g.name for g in analysis.worst_first])
        return _said(note) if is_general else f"{_said(note)} ({listed(subjects, 8)})"

    points = tuple(map(point, sorted(about, key=lambda note: not note.warning)))
    yield Bullets(points) if points else Paragraph("There are none on the data or the recommended model.")


def _said(note: Note) -> str:
    return f"Warning: {note.text}" if note.warning else note.text
