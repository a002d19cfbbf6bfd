"""Answers as text for a terminal."""

from collections.abc import Iterable, Iterator

from engine.commands.terminal import block_lines, note_text, wrapped
from engine.decisions.answer import Answer
from engine.reports.decision_tables import detail_tables

_MOST_ROWS = 6


def answer_paragraphs(answers: Iterable[Answer]) -> Iterator[str]:
    for answer in answers:
        notes = (wrapped(note_text(note), indent="  ") for note in answer.notes)
        title = answer.title if answer.title.endswith("?") else f"{answer.title}."
        yield "\n".join([wrapped(f"{title} {answer.sentence}"), *notes])
        yield from ("\n".join(block_lines([table])).strip("\n") for table in detail_tables(answer, _MOST_ROWS))
