"""Answers as the blocks of a report or a terminal."""

from collections.abc import Iterator, Sequence

from engine.charts.advice import answer_chart
from engine.decisions.answer import Answer
from engine.decisions.outlook.outlook import Outlook
from engine.decisions.planning.plan import Plan
from engine.reports.decision_tables import OWN_COLUMNS, answer_table, assets_table, detail_tables
from engine.reports.document import Block, Bullets, Callout, Figures, Heading, Paragraph, Table

MOST_ASSETS = 10  # in a table
_PLOT_HEIGHT = 2.5  # inches


def answer_blocks(answers: Sequence[Answer]) -> Iterator[Block]:
    stated: set[str] = set()
    for answer in answers:
        yield Heading(answer.title)
        yield Paragraph(answer.sentence)
        if warnings := [note.text for note in answer.notes if note.warning]:
            yield Callout("\n".join(warnings), warning=True)
        if any(quantity.value is not None for quantity in answer.quantities):
            yield from _narrowed(answer_table(answer))
        if (chart := answer_chart(answer)).marks:
            yield Figures((chart,), _PLOT_HEIGHT)
        yield from detail_tables(answer, MOST_ASSETS)
        remarks = [*(note.text for note in answer.notes if not note.warning), *answer.assumptions]
        if fresh := [remark for remark in remarks if remark not in stated]:
            yield Paragraph(" ".join(fresh), small=True)
        stated.update(remarks)


def brief_answer_blocks(answers: Sequence[Answer]) -> Iterator[Block]:
    """A list of sentences. Only a plan that renews gets its plot, and the outlook its assets."""

    def said(answer: Answer) -> str:
        return " ".join([answer.sentence, *(f"Warning: {note.text}" for note in answer.notes if note.warning)])

    yield Heading("Decisions")
    yield Bullets(tuple(map(said, answers)))
    for answer in answers:
        if isinstance(answer.result, Plan) and answer.result.age is not None:
            yield Figures((answer_chart(answer),), _PLOT_HEIGHT)
        elif isinstance(answer.result, Outlook) and answer.result.assets:
            yield assets_table(answer.result, MOST_ASSETS)


def _narrowed(table: Table) -> Iterator[Table]:
    """A page is too narrow for many rivals side by side, so then each gets a row."""
    own = len(OWN_COLUMNS)
    if len(table.headers) <= own + 2:
        yield table.without_empty_columns()
        return
    yield table.of_columns(range(own)).without_empty_columns()
    labels, *rivals = zip(table.headers, *table.rows)
    yield Table("", ("Other models", *map(str, labels[1:])), tuple(rivals[own - 1 :]))
