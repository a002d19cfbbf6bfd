"""Shows a table that the engine has described."""

import math
from collections.abc import Hashable, Mapping, Sequence

from engine.reports import Cell as ReportCell
from engine.reports import Table
from gui.widgets.result_table import Cell, Column, ResultTable, Row


def cell_of(cell: ReportCell) -> Cell:
    if isinstance(cell, str):
        return Cell(cell, tooltip=cell if len(cell) > 30 else "")
    return Cell(cell.text, math.nan if cell.value is None else cell.value)


def columns_of(table: Table, meanings: Sequence[str] | Mapping[str, str] = ()) -> list[Column]:
    """`meanings` are the tooltips, in order or by header."""
    tips = meanings if isinstance(meanings, Mapping) else dict(zip(table.headers, meanings))
    return [Column(name, tips.get(name, ""), table.is_numeric(place)) for place, name in enumerate(table.headers)]


def rows_of(table: Table, keys: Sequence[Hashable] | None = None) -> list[Row]:
    return [Row(key, [cell_of(cell) for cell in row]) for key, row in zip(keys or range(len(table.rows)), table.rows)]


def show_table(view: ResultTable, table: Table | None, meanings: Sequence[str] | Mapping[str, str] = ()) -> None:
    view.set_rows(rows_of(table) if table else (), columns_of(table, meanings) if table else ())


def fit_height(view: ResultTable) -> None:
    """As tall as its rows, for a table that stands in a scrolling page."""
    rows = len(view.rows) * view.verticalHeader().defaultSectionSize()
    bar = view.horizontalScrollBar().sizeHint().height()
    view.setFixedHeight(view.horizontalHeader().sizeHint().height() + rows + bar + 2 * view.frameWidth())
