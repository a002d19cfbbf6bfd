"""Blocks of cells to and from a spreadsheet."""

import csv
import io
from collections.abc import Sequence

from engine.base import InputError, fold, listed, table_text
from engine.data import Lives, TextColumn
from engine.project.edits import Field
from engine.reading import is_known_header
from gui.panels.data.columns import Column, Extra, is_numeric, title, value

MOST_ROWS = 100_000  # more would hold up the window for seconds


def copied_text(lives: Lives, rows: Sequence[int], columns: Sequence[Column], decimal: str) -> str:
    """The source rows are copied only on their own, so that whole lives paste back."""
    if len(rows) > MOST_ROWS:
        raise InputError(f"{len(rows):,} rows are selected; at most {MOST_ROWS:,} can be copied at once.")
    wanted = [column for column in columns if not isinstance(column, Extra)] or columns
    return table_text(([value(lives, column, row) for column in wanted] for row in rows), "\t", decimal)


def pasted_cells(text: str, columns: Sequence[Column]) -> tuple[dict[Field | str, TextColumn], int]:
    """The cells for each of `columns` that the text reaches, and how many lines of headings stood above them."""
    targets = [column for column in columns if not isinstance(column, Extra)]
    block = _block(text)
    width = max((place + 1 for row in block for place, cell in enumerate(row) if cell.strip()), default=1)
    if width > len(targets):
        there = f"only {listed(map(title, targets))} can take them" if targets else "this one cannot be changed"
        raise InputError(f"The clipboard has {width} columns, but {there}. Start further left, or show more columns.")
    block = [row + [""] * (width - len(row)) for row in block]
    headings = int(len(block) > 1 and _are_headings(block[0], targets[:width]))
    return {targets[place]: TextColumn.of(row[place] for row in block[headings:]) for place in range(width)}, headings


def _block(text: str) -> list[list[str]]:
    if not text.strip():
        raise InputError("The clipboard holds no text.")
    if max(text.count("\n"), text.count("\r")) > MOST_ROWS + 1:
        raise InputError(f"At most {MOST_ROWS:,} rows can be pasted into the table. Open more as a file.")
    try:
        block = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True))
    except csv.Error:
        block = [line.split("\t") for line in text.splitlines()]  # its quotes are inches, not a spreadsheet's
    while len(block) > 1 and not "".join(block[-1]).strip():
        block.pop()
    return block


def _are_headings(cells: Sequence[str], columns: Sequence[Column]) -> bool:
    pairs = list(zip(cells, columns))
    are_titles = all(fold(cell) == fold(title(column)) for cell, column in pairs)
    return are_titles or any(is_numeric(column) and is_known_header(cell) for cell, column in pairs)
