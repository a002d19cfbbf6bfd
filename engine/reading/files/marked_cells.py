"""Cells that a spreadsheet's ways have marked: errors, and the apostrophe that keeps a text from being a formula."""

from collections.abc import Iterable

import numpy as np

from engine.data.packed import Packed
from engine.data.text_column import TextColumn
from engine.reading.cells.errors import BEGINNINGS, is_error

_PROTECTED = tuple(f"'{sign}" for sign in "=+-@\t")


def errors_in(column: TextColumn) -> TextColumn | None:
    """Each row's error, or a blank."""
    found = {code: name for code, name in _beginning(column, BEGINNINGS).items() if is_error(name)}
    if not found:
        return None
    codes = np.zeros(len(column.names), dtype=np.int32)
    codes[list(found)] = np.arange(1, len(found) + 1)
    return TextColumn(own, ("", *found.values())) if (own := codes[column.codes]).any() else None


def unprotected(column: TextColumn) -> TextColumn:
    if not (found := _beginning(column, _PROTECTED)):
        return column
    return TextColumn(
        column.codes, tuple(name[1:].strip() if c in found else name for c, name in enumerate(column.names))
    )


def _beginning(column: TextColumn, beginnings: tuple[str, ...]) -> dict[int, str]:
    names = column.names
    codes: Iterable[int] = range(len(names))
    if isinstance(names, Packed):
        firsts = np.frombuffer(names.buffer, dtype=np.uint8)[names.starts]
        is_wanted = np.isin(np.arange(256), [ord(text[0]) for text in beginnings])
        codes = np.flatnonzero(is_wanted[firsts]).tolist()
    return {code: name for code in codes if (name := names[code]).startswith(beginnings)}
