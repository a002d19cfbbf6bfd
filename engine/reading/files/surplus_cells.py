"""Rows with more cells than there are headers, most often from an unquoted comma in a description."""

import numpy as np

from engine.base.arrays import Ints, Mask
from engine.base.formatting import counted
from engine.base.notes import Note
from engine.base.progress import checkpoint
from engine.base.text import fold, listed
from engine.data.text_column import TextColumn
from engine.reading.cells.kinds import Kind, is_value, kind_of, kind_of_column, sample


def mend_shifted_rows(
    titles: list[str], columns: list[TextColumn], numbers: Ints, separator: str
) -> tuple[list[str], list[TextColumn], Mask, tuple[Note, ...]]:
    """The titles and columns with such rows joined up again, and the rows for which that could not be done."""
    width = max((place + 1 for place, title in enumerate(titles) if title), default=len(titles))
    long = np.zeros(len(numbers), dtype=bool)
    if separator:
        for column in columns[width:]:
            long |= column.is_written()
    if not long.any():
        return titles, columns, long, ()
    if long.all() and columns[0].tolist() == [str(number + 1) for number in range(len(long))]:
        return ["Row", *titles[:-1]], columns, ~long, ()  # R writes no header over its row numbers
    model = _Model([column.take(~long if not long.all() else long) for column in columns[:width]])
    mended: dict[int, list[str]] = {}
    for row in np.flatnonzero(long).tolist():
        checkpoint()
        cells = [column[row] for column in columns]
        if (joined := model.best_join(cells, separator)) is not None:
            long[row] = False
            if joined != cells[:width]:
                mended[row] = joined + [""] * (len(columns) - width)
    if not mended:
        return titles, columns, long, ()
    text = (
        f"{counted(len(mended), 'row')} had a separator inside a text, which shifted the cells after it. "
        f"They were put back in line: row {listed((str(numbers[row]) for row in mended), 5)}."
    )
    columns = [
        _replaced(column, {row: cells[place] for row, cells in mended.items()}) for place, column in enumerate(columns)
    ]
    return titles, columns, long, (Note("shifted-rows", text),)


class _Model:
    """What the cells of a sound row look like."""

    def __init__(self, columns: list[TextColumn]) -> None:
        self._kinds = [kind_of_column(column) for column in columns]
        self._seen = [set(map(fold, sample(column))) for column in columns]
        # Free text may be of any length.
        self._longest = [
            np.inf if any(" " in s for s in seen) else max(map(len, seen), default=0) for seen in self._seen
        ]
        self._texts = [place for place, kind in enumerate(self._kinds) if kind in (Kind.TEXT, Kind.EMPTY)]

    def best_join(self, cells: list[str], separator: str) -> list[str] | None:
        """The one way of fitting the cells to the headers that leaves each looking most like its column."""
        width = len(self._kinds)
        surplus = max(place + 1 for place, cell in enumerate(cells) if cell) - width
        is_cut_number = separator == "," and cells[width][:1].isdigit() and self._kinds[-1] == Kind.NUMBER
        options = [] if is_cut_number else [cells[:width]]
        for place in self._texts:
            parts = cells[place : place + surplus + 1]
            if any(" " in name for name in self._seen[place]) or not self._seen[place]:  # free text, not a code
                options.append([*cells[:place], separator.join(parts), *cells[place + surplus + 1 : width + surplus]])
        return max(filter(self._fits, options), key=self._likeness, default=None)

    def _fits(self, cells: list[str]) -> bool:
        for cell, kind, seen in zip(cells, self._kinds, self._seen):
            found = kind_of(cell[:100])
            is_odd_number = found != Kind.TEXT and not any(map(is_value, seen))
            if found not in (kind, Kind.EMPTY) and kind != Kind.EMPTY and (kind != Kind.TEXT or is_odd_number):
                return False
        return True

    def _likeness(self, cells: list[str]) -> float:
        """To match one of a few codes says more than to match one of many descriptions, or only their length."""
        matches = sum(len(seen) ** -0.5 for cell, seen in zip(cells, self._seen) if fold(cell) in seen)
        return matches + 0.01 * sum(len(cell) <= longest for cell, longest in zip(cells, self._longest))


def _replaced(column: TextColumn, cells: dict[int, str]) -> TextColumn:
    added = TextColumn.of(cells.values())
    codes = column.codes.copy()
    codes[list(cells)] = added.codes + len(column.names)
    return TextColumn(codes, (*column.names, *added.names))
