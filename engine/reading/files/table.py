"""A file as a table: its headers and its rows of data, apart from titles, totals and footers."""

import math
import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.base.arrays import Ints, Mask
from engine.base.formatting import counted
from engine.base.notes import Note
from engine.base.text import fold, listed, plain_words
from engine.data.text_column import TextColumn
from engine.reading.ambiguities import Question
from engine.reading.cells.kinds import Kind, is_value, kind_of, kind_of_column
from engine.reading.cells.numbers import plain_number
from engine.reading.cells.units import unit_named
from engine.reading.cells.vocabulary import is_known_header
from engine.reading.files.chart_headers import is_chart_header
from engine.reading.files.marked_cells import errors_in, unprotected
from engine.reading.files.raw_cells import Grid
from engine.reading.files.surplus_cells import mend_shifted_rows
from engine.reading.ledger import Entry, Fate

_HEAD, _TAIL, _FEW_NAMES = 100, 20, 5_000
_SUM = r"((grand|sub|overall) ?)?totals?|sum|(zwischen|gesamt)?summe|gesamt(ergebnis)?|somme|suma|totale|totaal"
_TOTAL = re.compile(
    rf"(?:{_SUM}|average|mean|median|count|mittelwert|moyenne|promedio)"
    rf"(?: (?:general|rows|records|count|of|for|hours|cost)\b.*| [\d ]+(?: [a-z]+)?)?|.+ (?:sub)?total"
)


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    headers: tuple[str, ...]  # each differs from the others
    columns: tuple[TextColumn, ...]
    rows: Ints  # their numbers in the file
    shifted: Mask  # rows whose cells do not line up with the headers
    has_headers: bool
    separator: str
    skipped: tuple[Entry, ...]
    notes: tuple[Note, ...]
    errors: dict[int, TextColumn]  # by the place of their column, in which they read as missing
    hidden: Ints  # the places of such rows
    is_1904: bool
    code_page: str
    question: Question | None
    sheet: str = ""
    sheets: tuple[str, ...] = ()  # all that its file has
    source: int = 0  # the place of that file among those given
    renewals: bool = False

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def kinds(self) -> tuple[Kind, ...]:
        return tuple(map(kind_of_column, self.columns))

    def find(self, header: str) -> int | None:
        """The column with this header, whatever its case, spaces and punctuation."""
        for key in (str, fold, plain_words):
            keys = [key(name) for name in self.headers]
            if key(header) and key(header) in keys:
                return keys.index(key(header))
        return None


def table_of(name: str, grid: Grid, as_released: bool) -> Table | None:
    """Nothing, if the grid is empty."""
    numbers = np.arange(1, len(grid) + 1) if grid.numbers is None else grid.numbers
    filled = np.zeros(len(grid), dtype=np.int32)
    for column in grid.columns:
        filled += column.is_written()
    indices = np.flatnonzero(filled)
    indices = np.concatenate([[i for i in indices[:_HEAD] if not _is_rule(grid.row(i))], indices[_HEAD:]]).astype(int)
    if not len(indices):
        return None
    head = [grid.row(index) for index in indices[:_HEAD]]
    chart = next((at for at, row in enumerate(head[:_TAIL]) if is_chart_header(row) and not as_released), None)
    header_at, first = (0, 1) if grid.has_headers else _find_header(head) if chart is None else (chart, chart + 1)
    titles = [""] * len(grid.columns) if header_at is None else head[header_at]
    if header_at is not None and first < len(head) and _is_units_row(head[first]):
        titles = [f"{title} ({unit.strip('()[]')})" if unit else title for title, unit in zip(titles, head[first])]
        first += 1
    skipped = dict.fromkeys(indices[: first if header_at is None else header_at].tolist(), "a title")
    body = indices[first:]
    skipped |= _not_data(grid, body, filled, None if header_at is None else head[header_at])
    body = body[~np.isin(body, list(skipped))] if skipped else body
    columns = [column.take(body) for column in grid.columns]
    titles, columns, shifted, notes = mend_shifted_rows(titles, columns, numbers[body], grid.separator)
    kept = [place for place, title in enumerate(titles) if title or columns[place].is_written().any()]
    if totals := sorted(int(numbers[index]) for index, reason in skipped.items() if reason == "a total"):
        text = f"{counted(len(totals), 'row')} of totals in {name} passed over: row {listed(map(str, totals), 5)}."
        notes += (Note("totals", text),)
    columns = [columns[place] if as_released else unprotected(columns[place]) for place in kept]
    errors = {place: found for place, column in enumerate(columns) if (found := errors_in(column))}
    if not (as_released and grid.separator):
        for place, found in errors.items():  # those that are not known everywhere as a missing value
            columns[place] = columns[place].blanked(found.where(fold))
    return Table(
        name,
        distinct_headers([titles[place] or f"Column {place + 1}" for place in kept]),
        tuple(columns),
        numbers[body],
        shifted,
        header_at is not None,
        grid.separator,
        tuple(Entry(name, int(numbers[index]), Fate.IGNORED, skipped[index]) for index in sorted(skipped)),
        grid.notes + notes,
        errors,
        np.flatnonzero(np.isin(numbers[body], grid.hidden)) if len(grid.hidden) else np.zeros(0, dtype=int),
        grid.is_1904,
        grid.code_page,
        grid.question,
    )


def _is_rule(cells: list[str]) -> bool:
    """A drawn line, or the fence around text copied from a chat."""
    return re.fullmatch(r"[-=_+|: ]{4,}|```\w*", "".join(cells)) is not None


def _find_header(head: list[list[str]]) -> tuple[int | None, int]:
    """Where the headers are, if anywhere, and where the data begin."""
    patterns = [tuple(map(is_value, row)) for row in head]
    filled = [sum(map(bool, row)) for row in head]
    valued = [place for place, pattern in enumerate(patterns) if any(pattern)]
    if not valued:
        return filled.index(max(filled)), filled.index(max(filled)) + 1
    usual = Counter(patterns[place] for place in reversed(valued)).most_common(1)[0][0]
    typical = [place for place in valued if patterns[place] == usual]
    width = max(1, int(np.median([filled[place] for place in typical])))

    def merit(place: int) -> tuple[bool, int, bool, int] | None:
        row = head[place]
        known, values = sum(map(is_known_header, row)), sum(patterns[place])
        if values and (known < 2 or values > filled[place] / 3 or patterns[place] == usual):
            return None
        data_above = sum(other < place for other in typical)
        if data_above and (known < min(2, width) or data_above > min(3, len(typical) - data_above)):
            return None
        is_wide = filled[place] > width / 2
        return (is_wide, known, place + 1 in valued, -place) if is_wide or known else None

    merits = {place: found for place in range(min(len(head), typical[0] + 20)) if (found := merit(place))}
    if merits:
        best = max(merits, key=merits.__getitem__)
        return best, best + 1
    return None, next(
        place
        for place in valued
        if (filled[place] >= width / 2 and not head[place][0].endswith(":")) or place == typical[0]
    )


def _is_units_row(cells: list[str]) -> bool:
    def is_unit(cell: str) -> bool:
        return bool(
            unit_named(cell) or re.fullmatch(r"[(\[].*[)\]]|-|text|unit|(?i:[dmy]+[-/.][dmy]+[-/.][dmy]+.*)", cell)
        )

    given = [cell for cell in cells if cell]
    return not any(map(is_value, given)) and 2 * sum(map(is_unit, given)) >= len(given) and given != ["S"]


def _not_data(grid: Grid, body: Ints, filled: Ints, titles: list[str] | None) -> dict[int, str]:
    """Footers, totals and repeated headers, by their index in the grid."""
    found = {}
    for index in body[::-1][:_TAIL].tolist():
        cells = [cell for cell in grid.row(index) if cell]
        is_remark = (
            len(cells) == 1 and kind_of(cells[0][:100]) == Kind.TEXT and " " in cells[0] and not cells[0][0].isdigit()
        )
        if _is_rule(cells) or (is_remark and len(grid.columns) > 1 and index > body[0]):
            found[index] = "a footer"
        elif not _is_total(cells):
            break
    suspects = set(body[-_TAIL:].tolist())
    for column in grid.columns:
        if len(column.names) < _FEW_NAMES and any(map(_may_be_total, column.names)):
            suspects.update(body[column.take(body).where(_may_be_total)][:_FEW_NAMES].tolist())
    # A total is less full than a row of data, or comes last. "Total" may well be the extent of a failure.
    usual = np.median(filled[body]) if len(body) else 0
    totals = [i for i in suspects if (filled[i] < usual or i in body[-3:]) and _is_total(grid.row(i))]
    if len(totals) <= max(1, len(body) / 3):
        found |= dict.fromkeys(totals, "a total")
    if _ends_in_bare_sum(grid, body, filled, usual):
        found[int(body[-1])] = "a total"
    if titles is not None:
        repeats = body
        for column, title in sorted(zip(grid.columns, titles), key=lambda pair: len(pair[0].names)):
            some = column.take(repeats) if len(repeats) == len(body) else column.take(repeats).compact()
            spellings = {title, title.lower(), title.upper(), f"\ufeff{title}"}
            repeats = repeats[some.where(spellings.__contains__)]
        found |= dict.fromkeys(repeats.tolist(), "a repeated header")
    return found


def _ends_in_bare_sum(grid: Grid, body: Ints, filled: Ints, usual: float) -> bool:
    """A last row that stands apart, and holds only numbers, one of them the sum of those above it."""
    if not 3 < len(body) < _FEW_NAMES or (body[-1] - body[-2] == 1 and filled[body[-1]] >= usual):
        return False
    if any(kind_of(cell[:100]) not in (Kind.NUMBER, Kind.EMPTY) for cell in grid.row(body[-1])):
        return False
    if filled[body[-1]] >= usual and (np.diff(body[:-1]) > 1).any():  # then a gap sets nothing apart
        return False
    if body[-1] - body[-2] == 1 and all(kind_of(cell[:100]) != Kind.TEXT for cell in grid.row(body[-2])):
        return False  # the longer of two lists, or an open interval
    for column in (column for column in grid.columns if column[body[-1]]):
        *others, last = map(plain_number, column.take(body).tolist())
        if last > max(others) and math.isclose(sum(others), last, rel_tol=1e-9):
            return True
    return False


def _may_be_total(cell: str) -> bool:
    return re.search(r"(?i)tota|sum|somme|gesamt", cell) is not None


def _is_total(cells: list[str]) -> bool:
    texts = [cell for cell in cells if kind_of(cell[:100]) == Kind.TEXT]
    has_date = any(kind_of(cell[:100]) == Kind.DATE for cell in cells)
    return 0 < len(texts) <= 2 and not has_date and any(_TOTAL.fullmatch(plain_words(text[:100])) for text in texts)


def distinct_headers(titles: list[str]) -> tuple[str, ...]:
    headers: dict[str, str] = {}
    for title in (" ".join(title.split()) for title in titles):
        header, repeat = title, 1
        while header.casefold() in headers:
            repeat += 1
            header = f"{title} ({repeat})"
        headers[header.casefold()] = header
    return tuple(headers.values())
