"""The page for the manager: the conclusion, the key figures, and the one plot that shows them."""

from collections.abc import Iterator, Sequence

from engine import formatting
from engine.analysis.assessment import B10
from engine.analysis.findings import Findings
from engine.analysis.whole import Analysis
from engine.charts.fits import fit_chart
from engine.charts.groups import mode_charts, overlay_charts
from engine.fitting.bounds import Range
from engine.notes import Note
from engine.reading.text import listed
from engine.reports.document import Block, Callout, Figures, Heading, KeyFigure, KeyFigures, Number, Paragraph
from engine.reports.fit_tables import count

_MOST_CAUTIONS = 3
_MOST_OVERLAID = 6
_PLOT_HEIGHT = 3.1  # inches


def first_page(analysis: Analysis, notes: str) -> Iterator[Block]:
    about_rows = [note for note in analysis.reading.notes if note.warning] if analysis.reading else []
    if analysis.by:
        yield from _groups_summary(analysis, about_rows)
        modes = analysis.modes
        chart = mode_charts(modes)[0] if modes else overlay_charts(analysis.worst_first[:_MOST_OVERLAID])[0]
    else:
        yield from group_summary(analysis.groups[0], about_rows)
        chart = fit_chart("hazard", analysis.groups[0])
    if chart.marks:
        yield Figures((chart,), _PLOT_HEIGHT)
    if notes.strip():
        yield Heading("Notes")
        yield from (Paragraph(line) for line in notes.splitlines() if line.strip())


def group_summary(group: Findings, about_rows: Sequence[Note] = ()) -> Iterator[Block]:
    verdict, chosen = group.verdict, group.chosen
    plans = (group.advice.answer(topic) for topic in ("replacement", "forecast")) if group.advice else ()
    answers = {answer.topic: answer.sentence for answer in plans if answer}
    sentences = [verdict.basis]
    if chosen and group.recommended and chosen is not group.recommended:
        sentences.append(f"The figures and decisions here are for {chosen.model.name}, which was chosen instead.")
    sentences += [answers.get("replacement", verdict.action), answers.get("forecast", "")]
    yield Callout(" ".join(filter(None, sentences)), verdict.headline)
    yield from _cautions([*(note for note in verdict.cautions if note.warning), *about_rows])
    yield KeyFigures(tuple(_key_figures(group)))


def _cautions(notes: Sequence[Note]) -> Iterator[Block]:
    if notes:
        more = len(notes) - _MOST_CAUTIONS
        rest = [f"See the warnings for {more} more."] if more > 0 else []
        yield Callout("\n".join([*(note.text for note in notes[:_MOST_CAUTIONS]), *rest]), "Take care", warning=True)


def _key_figures(group: Findings) -> Iterator[KeyFigure]:
    data, chosen = group.data, group.chosen
    yield KeyFigure("Failures", count(data.failures), f"and {formatting.counted(data.suspensions, 'suspension')}")
    if chosen is None or chosen.life is None:
        return
    bounds = group.bounds(chosen)

    def age(label: str, value: float | None, ends: Range | None) -> KeyFigure:
        low, high = (formatting.number(end, 3) for end in ends or (None, None))
        detail = f"{formatting.percent(group.settings.confidence, 4)} bounds {low} to {high}" if ends else ""
        return KeyFigure(formatting.with_unit(label, data.unit), Number.of(value, 3), detail)

    yield KeyFigure("Pattern", str(chosen.pattern or formatting.UNKNOWN), chosen.model.name)
    yield age("10 % fail by", chosen.b10, bounds and bounds.b_lives.get(B10))
    yield age("Mean life", chosen.mean, bounds and bounds.mean)


def _groups_summary(analysis: Analysis, about_rows: Sequence[Note]) -> Iterator[Block]:
    groups, data = analysis.worst_first, analysis.data
    worst, fitted = groups[0], [(group, group.recommended) for group in groups if group.recommended]
    part = formatting.percent(worst.data.failures / max(data.failures, 1), 2)
    headline = f"{worst.name} fails most often: {worst.data.failures:,} of {data.failures:,} failures, or {part}."
    patterns: dict[str, list[str]] = {}
    for group, best in fitted:
        if best.pattern:
            patterns.setdefault("Not clear" if best.pattern.may_be_constant else best.pattern.name, []).append(
                group.name
            )
    sentences = [f"{pattern}: {listed(names, 6)}." for pattern, names in patterns.items()]
    if unfitted := [group.name for group in groups if not group.recommended]:
        sentences.append(f"No fit: {listed(unfitted, 6)}.")
    if modes := analysis.modes:
        sentences.append(modes.sentence)
    yield Callout("\n".join(sentences), headline)

    doubts = {"poor-fit": "Even the best model fits badly", "trend": "Repairs are not as good as new"}
    notes = [
        Note(code, f"{doubt} for {listed(names, 6)}.")
        for code, doubt in doubts.items()
        if (names := [group.name for group in groups if any(note.code == code for note in group.verdict.cautions)])
    ]
    yield from _cautions([*notes, *about_rows])
    figures = [
        KeyFigure("Failures", count(data.failures), f"and {formatting.counted(data.suspensions, 'suspension')}"),
        KeyFigure("Groups", count(len(groups)), f"by {analysis.by}"),
        KeyFigure("Most failures", count(worst.data.failures), worst.name),
    ]
    if lives := [(best.b10, group.name) for group, best in fitted if best.b10 is not None]:
        b10, name = min(lives)
        figures.append(KeyFigure(formatting.with_unit("Shortest B10", data.unit), Number.of(b10, 3), name))
    yield KeyFigures(tuple(figures))
