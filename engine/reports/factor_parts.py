"""What drives the life, described once: a page of Compare, a section of a report, and keys of the JSON."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from engine.analysis.analysis import Analysis
from engine.analysis.factor_surveys import COMPARISON, IN_USE, REGRESSION, SCREENING, WARRANTY
from engine.base.errors import InputError
from engine.base.notes import Note
from engine.charts.chart import Chart
from engine.charts.factors import comparison_charts, regression_charts, screening_charts
from engine.charts.warranty import passing_chart, returns_chart
from engine.decisions.answer import Answer
from engine.factors.choices import Demonstration
from engine.factors.demonstration import DemonstrationPlan, plan_for
from engine.factors.groups.comparison import Comparison
from engine.factors.regression.ranking import Regressions
from engine.factors.regression.screening import Screening
from engine.factors.warranty import WarrantyOutlook
from engine.reports import factor_tables as tables
from engine.reports.decision_parts import answer_blocks
from engine.reports.document import Block, Bullets, Callout, Figures, Paragraph, Section, Table

_MOST_CAUTIONS, _PLOT_HEIGHT = 3, 3.4  # inches


@dataclass(frozen=True, eq=False)
class Page:
    sentences: Sequence[str] = ()
    notes: Sequence[Note] = ()
    tables: Sequence[Table] = ()
    charts: Callable[[], list[Chart]] = list  # a terminal never asks for them

    def blocks(self, for_terminal: bool = False) -> Iterator[Block]:
        """A terminal is told the flag of each cure."""
        texts = {note: str(note) if for_terminal else note.text for note in self.notes}
        yield from map(Paragraph, self.sentences)
        if warnings := [text for note, text in texts.items() if note.warning]:
            yield Callout("\n".join(warnings), "Take care", warning=True)
        if not for_terminal and (charts := self.charts()):
            yield Figures(tuple(charts))
        yield from self.tables
        if remarks := tuple(text for note, text in texts.items() if not note.warning):
            yield Bullets(remarks)


@dataclass(frozen=True)
class Subject:
    key: str  # in the JSON
    title: str
    result: Callable[[Analysis], Any]  # None until it is known, and an InputError where it was refused
    describe: Callable[[Any], Page]

    def page_of(self, result: Any) -> Page:
        if isinstance(result, InputError):
            return Page(notes=[Note("refused", result.text, True, result.cures)])
        return self.describe(result)


def _groups(found: Comparison) -> Page:
    sentences = list(filter(None, (found.headline, found.detail)))
    return Page(sentences, found.notes, list(tables.comparison_tables(found)), lambda: comparison_charts(found))


def _factors(found: Regressions) -> Page:
    return Page(found.sentences, found.notes, list(tables.regression_tables(found)), lambda: regression_charts(found))


def _what_matters(found: Screening) -> Page:
    return Page(found.sentences, found.notes, list(tables.screening_tables(found)), lambda: screening_charts(found))


def _warranty(found: WarrantyOutlook) -> Page:
    if not found.periods:
        return Page(found.sentences)
    return Page(found.sentences, found.notes, [tables.returns_table(found)], lambda: [returns_chart(found)])


def plan_page(plan: DemonstrationPlan) -> Page:
    return Page([plan.sentence], plan.notes, [tables.passing_table(plan)], lambda: [passing_chart(plan)])


def planned(asked: Demonstration) -> DemonstrationPlan | InputError:
    try:
        return plan_for(asked)
    except InputError as error:
        return error


def _plan(analysis: Analysis) -> DemonstrationPlan | InputError | None:
    asked = analysis.settings.factors.demonstration
    return planned(asked) if asked else None


SUBJECTS = {
    subject.key: subject
    for subject in (
        Subject("regression", "Factors", lambda analysis: analysis.surveyed(REGRESSION), _factors),
        Subject("comparison", "Groups", lambda analysis: analysis.surveyed(COMPARISON), _groups),
        Subject("what_matters", "What matters?", lambda analysis: analysis.surveyed(SCREENING), _what_matters),
        Subject("warranty", "Warranty", lambda analysis: analysis.surveyed(WARRANTY), _warranty),
        Subject("test_plan", "Test plan", _plan, plan_page),
    )
}
_HEADINGS = {
    "regression": "Effect of the factors",
    "comparison": "Do the groups differ?",
    "warranty": "Warranty returns",
}


def _known(analysis: Analysis) -> Iterable[tuple[Subject, Any]]:
    results = ((subject, subject.result(analysis)) for subject in SUBJECTS.values())
    return [(subject, result) for subject, result in results if result is not None]


def factor_sections(analysis: Analysis, for_terminal: bool = False) -> list[Section]:
    """A split is not made to ask for a comparison, so a terminal gets only that one's conclusion."""
    sections = []
    for subject, result in _known(analysis):
        page = subject.page_of(result)
        if for_terminal and subject.key == "comparison":
            page = Page([" ".join(page.sentences)], [note for note in page.notes if note.warning])
        sections.append(Section(_HEADINGS.get(subject.key, subject.title), tuple(page.blocks(for_terminal))))
        if subject.key == "regression" and (use := analysis.surveyed(IN_USE)) and not for_terminal:
            sections.append(Section("Decisions at the conditions of use", tuple(answer_blocks(use.answers))))
    return sections


def is_only_regression(analysis: Analysis) -> bool:
    """Whether to leave out the fit that ignores the factors. A log's or a group's is of use beside them."""
    is_fitted = isinstance(found := analysis.surveyed(REGRESSION), Regressions) and found.chosen.loglik is not None
    return is_fitted and not analysis.by and analysis.lives.links is None


def factor_summary(analysis: Analysis) -> list[Block]:
    """For a report's first page. A regression has its own opening, and the groups' verdict says the comparison."""
    pages = [(s, s.page_of(result)) for s, result in _known(analysis) if s.key not in ("regression", "comparison")]
    said = [(s, page.sentences[:1] if s.key == "what_matters" else page.sentences) for s, page in pages]
    return [Callout(" ".join(sentences), _HEADINGS.get(s.key, s.title)) for s, sentences in said if sentences]


def regression_opening(analysis: Analysis, about_rows: Sequence[Note] = ()) -> list[Block]:
    """What a report leads with, in place of a fit that ignores the factors. Empty where there are none."""
    found = analysis.surveyed(REGRESSION)
    if not isinstance(found, Regressions):
        return []
    *rest, headline = found.sentences if found.chosen.use else found.sentences[::-1]
    plan = use.answer("replacement") if (use := analysis.surveyed(IN_USE)) else None
    blocks: list[Block] = [Callout("\n".join([*rest, *([plan.sentence] if plan else [])]), headline)]
    if warnings := [note.text for note in (*found.notes, *about_rows) if note.warning]:
        more = [f"There are {len(warnings) - _MOST_CAUTIONS} more below."] * (len(warnings) > _MOST_CAUTIONS)
        blocks.append(Callout("\n".join([*warnings[:_MOST_CAUTIONS], *more]), "Take care", warning=True))
    charts = regression_charts(found)
    return [*blocks, *([Figures((charts[len(charts) > 2],), _PLOT_HEIGHT)] if charts else [])]


def factors_as_json(analysis: Analysis, answer_json: Callable[[Answer], object]) -> dict[str, Any]:
    def one(result: Any) -> Any:
        return {"error": str(result)} if isinstance(result, InputError) else result.to_json()

    found = {subject.key: one(result) for subject, result in _known(analysis)}
    if (use := analysis.surveyed(IN_USE)) and isinstance(fits := analysis.surveyed(REGRESSION), Regressions):
        found["regression"][fits.chosen.model.id]["use"]["decisions"] = [answer_json(each) for each in use.answers]
    return dict.fromkeys(SUBJECTS) | found
