"""Tables, notes and progress for a terminal. Notes and progress go to standard error, so that output stays clean."""

import sys
import textwrap
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from engine.base.notes import Note
from engine.base.progress import watched_by
from engine.reports.document import Block, Bullets, Callout, Facts, Heading, Paragraph, Steps, Table, shown

_WIDTH = 110
_QUIET_SECONDS = 1.0


def printable(text: str) -> str:
    """A log's text must not steer the terminal."""
    return "".join(character if character.isprintable() else " " for character in text)


def wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(printable(text), _WIDTH, subsequent_indent=indent)


def note_text(note: Note) -> str:
    return f"{'Warning' if note.warning else 'Note'}: {note}"


def print_notes(notes: Iterable[Note]) -> None:
    for note in notes:
        print(printable(note_text(note)), file=sys.stderr)


def table_lines(table: Table) -> Iterator[str]:
    """A star marks each highlighted row."""
    rows = [table.headers, *(tuple(printable(shown(cell)) for cell in row) for row in table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows)]
    aligns = [">" if table.is_numeric(column) else "<" for column in range(len(widths))]
    for place, row in enumerate(rows, -1):
        cells = "  ".join(f"{cell:{align}{width}}" for cell, align, width in zip(row, aligns, widths))
        yield f"{'*' if place in table.highlighted else ' '} {cells}".rstrip()


def block_lines(blocks: Iterable[Block]) -> Iterator[str]:
    """The words and tables of a report's blocks. Its pictures are left out."""
    for block in blocks:
        match block:
            case Heading(text):
                yield from ("", wrapped(f"== {text}"))
            case Paragraph(text):
                yield wrapped(text)
            case Callout(text, title, warning):
                yield from (
                    wrapped("Warning: " * warning + line, "  " * warning)
                    for line in (title * (not warning), *text.splitlines())
                    if line
                )
            case Bullets(points):
                yield from (wrapped(f"- {point}", indent="  ") for point in points)
            case Steps(steps):
                for rank, step in enumerate(steps, 1):
                    said = ". ".join(filter(None, (step.title, step.worth, step.sureness)))
                    yield from ("", wrapped(f"{rank}. {said}.", "   "), wrapped(f"   {step.why}", "   "))
            case Facts(pairs):
                yield from (wrapped(f"{name}: {shown(value)}", indent="  ") for name, value in pairs)
            case Table(title, _, _, note):
                yield from ("", *filter(None, (wrapped(title), *table_lines(block), wrapped(note))), "")


@contextmanager
def showing_progress(title: str) -> Iterator[None]:
    """On one line that rewrites itself, and only for work that takes a while."""
    due, line = time.monotonic() + _QUIET_SECONDS, ""

    def show(fraction: float | None) -> None:
        nonlocal due, line
        if fraction is not None and time.monotonic() > due and sys.stderr.isatty():
            due, line = time.monotonic() + 0.2, f"{title}: {100 * fraction:3.0f} %"
            print(f"\r{line}", end="", file=sys.stderr, flush=True)

    try:
        with watched_by(show):
            yield
    finally:
        if line:
            print(f"\r{' ' * len(line)}\r", end="", file=sys.stderr, flush=True)
