"""Text to cells: finding what separates them."""

import re
from collections import Counter

from engine.reading.cells.kinds import is_value
from engine.reading.cells.numbers import is_number
from engine.reading.cells.vocabulary import is_known_header
from engine.reading.files.quoting import NO_SEPARATOR, blocks, cells_of
from engine.reading.files.raw_cells import Grid, GridBuilder

_SEPARATORS = "\t;|,"  # a comma is the likeliest to be part of a cell, so it loses a tie
_HEAD = 200_000  # characters
_SPACES = re.compile(r" +(?![ (\[]|\d{1,2}:\d\d|[AaPp][Mm]\b)")  # a date keeps its time, and a header its unit
_WIDE_SPACES = re.compile(r"  +")


def split_text(name: str, text: str) -> Grid:
    head = [line for line in text[:_HEAD].split("\n")[:200] if line.strip()]
    if declared := re.match(r'"?sep=([\t!-~])"?\n', text, re.IGNORECASE):
        text, separator = text[declared.end() - 1 :], declared[1].replace('"', ",")
    elif (numbers := _run_of_numbers(head, text)) is not None:
        text, separator = "\n".join(numbers), NO_SEPARATOR
    else:
        separator = _separator(head)
        if separator == NO_SEPARATOR and (gaps := _gaps(head)):
            text, separator = "\n".join(gaps.sub("\t", line.strip()) for line in text.split("\n")), "\t"
    widths = Counter(len(cells_of(line, separator)) for line in head)
    width = max(widths, key=widths.__getitem__, default=1)
    builder = GridBuilder(name)
    content = (text if text.endswith("\n") else f"{text}\n").encode(errors="replace")
    del text
    for block in blocks(content, separator, width):
        builder.add_block(block)
    del content
    return builder.grid(separator)


def _run_of_numbers(head: list[str], text: str) -> list[str] | None:
    """Numbers that run along the line, as a paper prints them: `12, 30, 55, 90`."""
    if not head or len(text) > _HEAD:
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
        rows = [row for line in head if len(row := cells_of(line, separator)) > 1]
        known = max((sum(map(is_known_header, row[:50])) for row in rows[:30]), default=0)
        if not rows or (len(rows) < 0.3 * len(head) and known < 2):
            return -1
        return 3 * known + sum(is_value(cell) for row in rows[-40:] for cell in row[:50])

    worths = {separator: worth(separator) for separator in _SEPARATORS}
    best = max(worths, key=worths.__getitem__)
    return NO_SEPARATOR if worths[best] < 0 or (best == "," and (_is_one_list(head) or _is_prose(head))) else best


def _is_one_list(head: list[str]) -> bool:
    """Whether the commas belong to the numbers of a single column, as in `time / 12,5 / 13,7`."""
    numbers = [line for line in head if is_number(line.strip())]
    if len(numbers) < 0.5 * len(head):
        return False
    above = head[: head.index(numbers[0])]
    return "," not in above[-1] if above else any("," not in line for line in numbers)


def _is_prose(head: list[str]) -> bool:
    """Whether the commas belong to the sentences of a single column: they come in any number, with a space after."""
    rows, text = [cells_of(line, ",") for line in head], "\n".join(head)
    if len(rows[0]) > 1 or text.count(", ") < 0.8 * text.count(","):
        return False
    if any(sum(is_known_header(cell) for cell in row[:50]) > 1 for row in rows[:30]):
        return False
    parted = [row for row in rows if len(row) > 1]
    if sum(any(map(is_value, row[:50])) for row in parted) > len(parted) / 2:
        return False
    return max(Counter(map(len, parted)).values(), default=0) < 0.8 * (len(rows) - 1) or is_known_header(head[0])


def _gaps(head: list[str]) -> re.Pattern[str] | None:
    """What parts the cells of a table that is laid out with spaces."""
    for gaps in (_WIDE_SPACES, _SPACES):
        rows = [(line.strip(), gaps.split(line.strip())) for line in head]
        parted = [line for line, cells in rows if len(cells) > 1 and any(map(is_value, cells[:50]))]
        apart = [line for line in parted if not is_value(line)]
        is_header = len(head) > 1 and apart == [rows[0][0]] and not is_value(rows[0][1][0]) and is_value(rows[1][0])
        if len(apart) >= max(1, 0.25 * len(head)) and not is_header:  # such as "Test 1" over one column
            return gaps
        if any(
            sum(map(is_known_header, cells[:50])) == len(cells) > 1 and not is_known_header(line)
            for line, cells in rows[:3]
        ):
            return gaps if parted else None
    return None
