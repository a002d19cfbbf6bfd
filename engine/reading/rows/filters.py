"""The recipe's filters, applied to the rows."""

import re
from collections.abc import Iterator

import numpy as np

from engine.base.arrays import Mask
from engine.base.errors import InputError
from engine.base.formatting import counted
from engine.base.text import fold, listed, shown
from engine.reading.cells.units import DAY
from engine.reading.cells.vocabulary import cancellation_in, code_key
from engine.reading.ledger import Fate
from engine.reading.recipes.recipe import Filter
from engine.reading.rows.rows import Rows

_MOST_STATUSES = 2_000


def apply_filters(rows: Rows) -> None:
    """A file that lacks the filter's column is not touched by it."""
    for rule in rows.recipe.filters:
        header = header_for(rows, rule.header)
        has_column = [file.table.find(header) is not None for file in rows.files]
        passes = _passes(rows, rule, header)
        dropped = (passes != rule.keep) & np.repeat(has_column, [len(file.table) for file in rows.files])
        rows.account.append(f"Filter: {rule} ({counted(int((dropped & rows.open).sum()), 'row')} excluded).")
        if not passes.any():
            rows.note("idle-filter", f"No row matches the filter on column {shown(header)}: {rule}.", warning=True)
        rows.record(dropped, Fate.EXCLUDED, f"filter: {rule}")


def cancellations(rows: Rows) -> Iterator[tuple[Filter, int]]:
    """Work orders that were raised and withdrawn are the commonest false failures. These filters would drop them."""
    for label, column in rows.labels.items():
        header = rows.header(label) if rows.has(label) else label
        if re.search(r"(?i)stat|estado|[eé]tat|zustand", f"{label} {header}") and len(column.names) < _MOST_STATUSES:
            found = column.take(column.where(cancellation_in) & rows.open).folded()
            if len(found):
                codes = found.names[1:] if rows.recipe.is_old else map(cancellation_in, found.names[1:])
                yield Filter(header, "equals", tuple(dict.fromkeys(codes))), len(found)


def header_for(rows: Rows, name: str) -> str:
    """The header that a name stands for: its own, or that of the role."""
    for file in rows.files:
        if (place := file.table.find(name)) is not None:
            return file.table.headers[place]
    if rows.has(name.lower()):
        return rows.header(name.lower())
    headers = dict.fromkeys(header for file in rows.files for header in file.table.headers)
    raise InputError(f"There is no column {shown(name)}. The columns are {listed(map(shown, headers), 30)}.")


def date_range(rows: Rows, rule: Filter) -> tuple[float, float]:
    """From the first date up to the end of the last; a bare last date takes in its whole day."""
    first, last = (rows.typed_date(text, "The filter's date") if text else np.nan for text in rule.values)
    return -np.inf if np.isnan(first) else first, np.inf if np.isnan(last) else last + (DAY if last % DAY == 0 else 1)


def watched_range(rows: Rows, role: str) -> tuple[float, float]:
    """The dates of the role that the filters let through. Outside them, a want of failures tells nothing."""
    low, high = -np.inf, np.inf
    for rule in rows.recipe.filters:
        if rule.test == "between" and header_for(rows, rule.header) == rows.header(role):
            first, stop = date_range(rows, rule)
            if rule.keep:
                low, high = max(low, first), min(high, stop)
            elif first == -np.inf:
                low = max(low, stop)
            elif stop == np.inf:
                high = min(high, first)
            else:
                text = f"The filter '{rule}' cuts a hole in the log, so lives that cross it may hide failures."
                rows.note("hole-in-log", text, warning=True)
    return low, high


def _passes(rows: Rows, rule: Filter, header: str) -> Mask:
    if rule.test == "between":
        first, stop = date_range(rows, rule)
        dates = rows.dates_under(header)
        return (dates >= first) & (dates < stop)
    cells = rows.cells_under(header)
    if rule.test == "equals":
        keys = set(map(code_key, rule.values))
        among = set() if rows.recipe.is_old else set(filter(cancellation_in, keys))  # these count in a list too
        return cells.where(
            lambda cell: code_key(cell) in keys or (among and not among.isdisjoint(re.split(r"\W+", fold(cell))))
        )
    parts = [fold(value) or value for value in rule.values if value]
    return cells.where(lambda cell: any(part in (fold(cell) or cell) for part in parts))
