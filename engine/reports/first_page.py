"""The page for the manager: the conclusion, the key figures, and the one plot that shows them."""

from collections.abc import Iterator, Sequence

from engine.analysis.analysis import Analysis
from engine.analysis.answers.group_answers import part_answers
from engine.analysis.findings import Findings
from engine.analysis.fits.assessment import B10
from engine.analysis.groups_verdict import overall_verdict
from engine.base import formatting
from engine.base.notes import Note
from engine.charts.chart import Chart
from engine.charts.fits import fit_chart
from engine.charts.groups import overview_charts
from engine.data.groups import NAMELESS
from engine.fitting.bounds import Range
from engine.reports.document import Block, Callout, Figures, KeyFigure, KeyFigures, Number
from engine.reports.factor_parts import regression_opening
from engine.reports.fit_tables import NO_BOUNDS

MOST_CAUTIONS = 3
_MOST_OVERLAID = 6
_PLOT_HEIGHT = 3.4  # inches


def first_page(analysis: Analysis) -> Iterator[Block]:
    about_rows = [note for note in analysis.reading.notes if note.warning] if analysis.reading else []
    if opening := regression_opening(analysis, about_rows):
        yield from opening
        return
    if analysis.by:
        yield from _groups_summary(analysis, about_rows)
        chart = overview_charts(analysis, [group.name for group in analysis.worst_first[:_MOST_OVERLAID]])[0]
    else:
        yield from group_summary(analysis.groups[0], about_rows)
        chart = telling_chart(analysis.groups[0])
    if chart.marks:
        yield Figures((chart,), _PLOT_HEIGHT)


def telling_chart(group: Findings) -> Chart:
    """The hazard of the lives as read could contradict a finding that reads a log otherwise."""
    evidence = group.finding.evidence if group.finding else None
    is_otherwise = evidence is not None and not evidence.allowed.is_as_read
    is_otherwise |= any(note.code in ("pooled-lives", "shape-uncertain") for note in group.notes)
    return fit_chart("course" if is_otherwise and group.group.history else "hazard", group).without_faint_lines()


def group_summary(group: Findings, about_rows: Sequence[Note] = ()) -> Iterator[Block]:
    verdict, chosen = group.verdict, group.chosen
    answers = {answer.topic: answer for answer in (group.prospects.answers if group.prospects else ())}
    sentences = [verdict.basis]
    if chosen and group.recommended and chosen is not group.recommended:
        sentences.append(f"The figures of life here are for {chosen.model.name}, which was chosen instead.")
    is_the_plans = group.plan and not group.plan.provisional  # whose own sentence then says it in full
    sentences += [verdict.action * (not is_the_plans), *(answer.sentence for answer in answers.values())]
    yield Callout("\n".join(filter(None, sentences)), verdict.headline)
    on_plans = dict.fromkeys(note for answer in answers.values() for note in answer.notes if note.warning)
    yield from cautions([*group.doubts, *about_rows])
    if on_plans:
        yield Callout("\n".join(note.text for note in list(on_plans)[:2]), "On these plans", warning=True)
    yield KeyFigures(tuple(_key_figures(group)))


def on_its_page(group: Findings) -> list[Note]:
    """The doubts for a group's page in the site report, which shows no life model that pools wrongly."""
    return [note for note in group.doubts if note.code != "pooled-lives"]


def cautions(notes: Sequence[Note]) -> Iterator[Block]:
    if notes:
        more = len(notes) - MOST_CAUTIONS
        rest = [f"See the warnings for {more} more."] if more > 0 else []
        yield Callout("\n".join([*(note.text for note in notes[:MOST_CAUTIONS]), *rest]), "Take care", warning=True)


def _key_figures(group: Findings) -> Iterator[KeyFigure]:
    data, chosen = group.data, group.chosen
    yield KeyFigure(
        "Failures", Number.count(data.failures), f"and {formatting.counted(data.suspensions, 'suspension')}"
    )
    if chosen is None or chosen.life is None:
        return
    bounds = group.bounds(chosen) or NO_BOUNDS

    def age(label: str, value: float | None, ends: Range | None) -> KeyFigure:
        low, high = (formatting.number(end, 3) for end in ends or (None, None))
        detail = f"{formatting.percent(group.settings.confidence, 4)} bounds {low} to {high}" if ends else ""
        return KeyFigure(formatting.with_unit(label, data.unit), Number.of(value, 3), detail)

    yield KeyFigure("Finding", group.finding.name if group.finding else formatting.UNKNOWN)
    yield age("10 % fail by", chosen.b10, bounds.b_lives.get(B10))
    yield age("Mean life, beyond the data" if chosen.is_mean_far else "Mean life", chosen.mean, bounds.mean)


def _groups_summary(analysis: Analysis, about_rows: Sequence[Note]) -> Iterator[Block]:
    verdict, groups, data = overall_verdict(analysis), analysis.worst_first, analysis.data
    sentences = [f"{verdict.basis} {verdict.action}".strip(), *(each.sentence for each in part_answers(analysis))]
    yield Callout("\n".join(sentences), verdict.headline)
    yield from cautions([*(note for note in verdict.cautions if note.warning), *about_rows])
    worst = max(groups, key=lambda group: (group.name not in NAMELESS, group.failures))
    fitted = [(group, group.recommended) for group in groups if group.recommended]
    figures = [
        KeyFigure("Failures", Number.count(data.failures), f"and {formatting.counted(data.suspensions, 'suspension')}"),
        KeyFigure("Groups", Number.count(len(groups)), f"by {analysis.by}"),
        KeyFigure("Most failures", Number.count(worst.failures), worst.name),
    ]
    if lives := [
        (best.b10, group.name) for group, best in fitted if best.b10 is not None and group.name not in NAMELESS
    ]:
        b10, name = min(lives)
        figures.append(KeyFigure(formatting.with_unit("Shortest B10", data.unit), Number.of(b10, 3), name))
    yield KeyFigures(tuple(figures))
