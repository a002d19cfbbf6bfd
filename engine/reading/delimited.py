"""Text to cells: finding the separator, and surviving broken quotes."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import repeat

from engine.progress import checkpoint
from engine.reading import limits
from engine.reading.grid import Grid, GridBuilder
from engine.reading.kinds import is_value
from engine.reading.numbers import is_number
from engine.reading.vocabulary import is_known_header

_SEPARATORS = "\t;|,"  # a comma is the likeliest to be part of a cell, so it loses a tie
_BLOCK = 200_000  # characters: small enough to stay in the processor's cache
_LONGEST_CELL = 200  # lines
_NO_SEPARATOR = "\0"
_SPACES = re.compile(r" +(?![ (\[]|\d{1,2}:\d\d|[AaPp][Mm]\b)")  # a date keeps its time, and a header its unit
_WIDE_SPACES = re.compile(r"  +")


def split_text(name: str, text: str) -> Grid:
    limits.check_grid(name, text.count("\n"), 1)
    head = [line for line in text[:_BLOCK].split("\n")[:200] if line.strip()]
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        text, separator = text[declared.end() - 1 :], declared[1].replace('"', ",")
    elif (numbers := _run_of_numbers(head, text)) is not None:
        text, separator = "\n".join(numbers), _NO_SEPARATOR
    else:
        separator = _separator(head)
        if separator == _NO_SEPARATOR and (gaps := _gaps(head)):
            text, separator = "\n".join(gaps.sub("\t", line.strip()) for line in text.split("\n")), "\t"
    widths = Counter(len(_cells(line, separator)) for line in head)
    width = max(widths, key=widths.__getitem__, default=1)
    builder = GridBuilder(name)
    for block in _blocks(text):
        _add_block(name, builder, block, separator, width)
    return builder.grid(separator)


def _run_of_numbers(head: list[str], text: str) -> list[str] | None:
    """Numbers that run along the line, as a paper prints them: `12, 30, 55, 90`."""
    if not head or len(text) > _BLOCK:
        return None
    between = r"[,;]?\s+|;" if re.search(r"\d[,;]?[ \t]+\d|;", text) else r",|\s+"
    lines = [re.split(between, line.strip(" \t,;")) for line in head]
    is_run = len(lines[0]) > (2 if len(lines) == 1 else 5) and (len(lines) == 1 or not re.search(r"[\t;]|,\d", text))
    if is_run and all(is_number(cell) for line in lines for cell in line):
        return re.split(between, text.strip().strip(",;"))
    return None


def _separator(head: list[str]) -> str:
    def worth(separator: str) -> int:
        """How many cells would make sense. A separator on few lines counts only if it parts known headers."""
        rows = [row for line in head if len(row := _cells(line, separator)) > 1]
        known = max((sum(map(is_known_header, row[:50])) for row in rows[:30]), default=0)
        if not rows or (len(rows) < 0.3 * len(head) and known < 2):
            return -1
        return 3 * known + sum(is_value(cell) for row in rows[-40:] for cell in row[:50])

    worths = {separator: worth(separator) for separator in _SEPARATORS}
    best = max(worths, key=worths.__getitem__)
    return _NO_SEPARATOR if worths[best] < 0 or (best == "," and _is_one_list(head)) else best


def _is_one_list(head: list[str]) -> bool:
    """Whether the commas belong to the numbers of a single column, as in `time / 12,5 / 13,7`."""
    numbers = [line for line in head if is_number(line.strip())]
    if len(numbers) < 0.5 * len(head):
        return False
    above = head[: head.index(numbers[0])]
    return "," not in above[-1] if above else any("," not in line for line in numbers)


def _gaps(head: list[str]) -> re.Pattern[str] | None:
    """What parts the cells of a table that is laid out with spaces."""
    for gaps in (_WIDE_SPACES, _SPACES):
        rows = [(line.strip(), gaps.split(line.strip())) for line in head]
        parted = [line for line, cells in rows if len(cells) > 1 and any(map(is_value, cells[:50]))]
        if sum(not is_value(line) for line in parted) >= max(1, 0.25 * len(head)):
            return gaps
        if any(
            sum(map(is_known_header, cells[:50])) == len(cells) > 1 and not is_known_header(line)
            for line, cells in rows[:3]
        ):
            return gaps if parted else None
    return None


def _blocks(text: str) -> Iterator[str]:
    """Runs of whole lines. A block grows a little, if that lets it end outside a quoted cell."""
    start, last = 0, len(text) - text.endswith("\n")
    while start < last:
        checkpoint(start / last)
        stop = _line_end(text, start + _BLOCK, last)
        if '"' in text[max(start, stop - _BLOCK // 10) : stop]:
            stop = _quiet_line_end(text, start, stop, last)
        yield text[start:stop]
        start = stop + 1


def _line_end(text: str, start: int, last: int) -> int:
    found = text.find("\n", start, last)
    return last if found < 0 else found


def _quiet_line_end(text: str, start: int, stop: int, last: int) -> int:
    """The first line end from `stop` on after which the next quote opens a cell instead of closing one."""
    for _ in range(_LONGEST_CELL):
        quote = text.find('"', stop, min(last, stop + _BLOCK // 10))
        if quote < 0 or (text[quote - 1] in _SEPARATORS + "\n" and text.count('"', start, quote) % 2 == 0):
            break
        stop = _line_end(text, quote, last)
    return stop


def _add_block(name: str, builder: GridBuilder, block: str, separator: str, width: int) -> None:
    lines = block.split("\n")
    counts = set(map(str.count, lines, repeat(separator)))
    if '"' not in block:
        limits.check_grid(name, 1, max(counts) + 1)
        if len(counts) == 1:
            builder.add_cells(block.replace("\n", separator).split(separator), counts.pop() + 1)
            return
    elif max(counts) > 100 * limits.MAX_COLUMNS:
        limits.check_grid(name, 1, max(counts) + 1)
    rows = _parsed([*lines, ""], separator)
    builder.add_rows(rows[:-1] if len(rows) > len(lines) else list(_careful_rows(lines, separator, width)))


def _parsed(lines: list[str], separator: str, strict: bool = False) -> list[list[str]]:
    """No rows, if the lines cannot be parsed. An open quote joins lines, so it gives fewer rows than lines."""
    try:
        quoting = {"strict": strict, "skipinitialspace": separator != " "}
        return list(csv.reader(lines, delimiter=separator.replace(_NO_SEPARATOR, "\x1a"), **quoting))  # type: ignore[arg-type]
    except csv.Error:
        return []


def _cells(line: str, separator: str) -> list[str]:
    return (_parsed([line], separator) or [line.split(separator)])[0]


def _careful_rows(lines: list[str], separator: str, width: int) -> Iterator[list[str]]:
    """A quote may hold a line break, but one that was never closed must not swallow the rows after it."""
    index = 0
    while index < len(lines):
        line, span = lines[index], 1
        rows = _parsed([line, ""], separator)
        if len(rows) < 2:
            span = _span(lines[index : index + _LONGEST_CELL], separator, width)
            rows = _parsed([f"{part}\n" for part in lines[index : index + span]], separator) if span > 1 else []
        yield rows[0] if rows else [cell.strip('"') for cell in line.split(separator)]
        index += span


def _span(lines: list[str], separator: str, width: int) -> int:
    """How many lines make the row that opens a quote on the first of them; 1 if the quote is a stray."""

    def is_whole_row(line: str) -> bool:
        cells = line.split(separator)
        return len(cells) >= width and any(is_value(cell.strip('"')) for cell in cells)

    for span in range(2, len(lines) + 1):
        if is_whole_row(lines[0]) and is_whole_row(lines[span - 1]):
            return 1
        if '"' in lines[span - 1] and _parsed(lines[:span], separator, strict=True):
            return span
    return 1
