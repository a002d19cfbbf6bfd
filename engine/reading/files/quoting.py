"""Lines to cells. Nearly all lines are split at a stroke; one with an odd quote is looked at by itself."""

import csv
from collections.abc import Iterator
from itertools import islice

import numpy as np

from engine.base.arrays import Ints, Mask
from engine.base.progress import checkpoint
from engine.reading.cells.kinds import is_value
from engine.reading.files.raw_cells import CELL_END, ROW_END, row_block

NO_SEPARATOR = CELL_END
_BLOCK = 300_000  # bytes: small enough to stay in the processor's cache
_LONGEST_CELL = 200  # lines
_QUOTE, _NEWLINE = ord('"'), ord("\n")


def cells_of(line: str, separator: str) -> list[str]:
    return (_parsed([line], separator) or [line.split(separator)])[0]


def blocks(content: bytes, separator: str, width: int) -> Iterator[bytes]:
    """As `GridBuilder` takes them. `content` ends in a line break, and `width` is that of a usual row."""
    start = 0
    while start < len(content):
        checkpoint(start / len(content))
        stop = content.find(b"\n", start + _BLOCK) + 1 or len(content)
        if content.find(b'"', start, stop) < 0:
            block = _plain_block(np.frombuffer(content, np.uint8, stop - start, start), separator)
        else:
            block, stop = _quoted_block(content, start, stop, separator, width)
        yield block
        start = stop


def _plain_block(text: Ints, separator: str) -> bytes:
    """As arithmetic, which is several times quicker than `bytes.translate`. `CELL_END` is 0."""
    ended: Ints = text * (text != ord(separator)) + (text == _NEWLINE) * np.uint8(ord(ROW_END) - _NEWLINE)
    return ended.tobytes()


def _quoted_block(content: bytes, start: int, stop: int, separator: str, width: int) -> tuple[bytes, int]:
    """Also where it stops, since its last cell may run on over further lines."""
    text = np.frombuffer(content, np.uint8, stop - start, start)
    line_ends, quotes = np.flatnonzero(text == _NEWLINE), np.flatnonzero(text == _QUOTE)
    line = np.searchsorted(line_ends, quotes)
    is_odd = _odd_lines(text, quotes, line, len(line_ends), ord(separator))
    marks = np.flatnonzero(text == ord(separator))
    ended = text.copy()
    ended[marks[np.searchsorted(quotes[~is_odd[line]], marks) % 2 == 0]] = ord(CELL_END)
    ended[line_ends] = ord(ROW_END)
    pieces, done = [], 0
    for first in np.append(0, line_ends[:-1] + 1)[is_odd].tolist():
        if first >= done:
            cells, length = _careful_row(content, start + first, separator, width)
            pieces += [ended[done:first].tobytes().replace(b'"', b""), row_block([cells])]
            done = first + length
    return b"".join([*pieces, ended[done:].tobytes().replace(b'"', b"")]), max(stop, start + done)


def _odd_lines(text: Ints, quotes: Ints, line: Ints, lines: int, separator: int) -> Mask:
    """Those with a quote that neither opens nor closes a whole cell of that line."""
    counts = np.bincount(line, minlength=lines)
    opens = (np.arange(len(quotes)) - (np.cumsum(counts) - counts)[line]) % 2 == 0
    outside = text[np.where(opens, quotes - 1, quotes + 1)]  # before the first byte comes the last, a line break
    is_odd: Mask = counts % 2 == 1
    is_odd[line[(outside != separator) & (outside != _NEWLINE)]] = True
    return is_odd


def _careful_row(content: bytes, start: int, separator: str, width: int) -> tuple[list[str], int]:
    """The cells, and the bytes they take. A quote may hold a line break, but a stray must not swallow other rows."""
    following = _lines(content, start)
    lines = [next(following)]
    rows = _parsed([lines[0], ""], separator)
    if len(rows) < 2:
        lines += _continuation(lines[0], islice(following, _LONGEST_CELL), separator, width)
        rows = _parsed([f"{line}\n" for line in lines], separator) if len(lines) > 1 else []
    cells = rows[0] if rows else [cell.strip('"') for cell in "\n".join(lines).split(separator)]
    return cells, sum(len(line.encode()) + 1 for line in lines)


def _lines(content: bytes, start: int) -> Iterator[str]:
    while (stop := content.find(b"\n", start)) >= 0:
        yield content[start:stop].decode()
        start = stop + 1


def _continuation(first: str, following: Iterator[str], separator: str, width: int) -> list[str]:
    """The further lines of the row that opens a quote on the `first`; none if the quote is a stray."""

    def is_whole_row(line: str) -> bool:
        cells = line.split(separator)
        return len(cells) >= width and any(is_value(cell.strip('"')) for cell in cells)

    lines = []
    for line in following:
        if is_whole_row(first) and is_whole_row(line):
            break
        lines.append(line)
        if '"' in line and _parsed([first, *lines], separator, strict=True):
            return lines
    return []


def _parsed(lines: list[str], separator: str, strict: bool = False) -> list[list[str]]:
    """No rows, if the lines cannot be parsed. An open quote joins lines, so it gives fewer rows than lines."""
    delimiter = ROW_END if separator == NO_SEPARATOR else separator
    try:
        return list(csv.reader(lines, delimiter=delimiter, strict=strict, skipinitialspace=True))
    except csv.Error:
        return []
