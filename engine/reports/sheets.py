"""The workbook's long tables: all groups and models together, as real numbers."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from engine.analysis.analysis import Analysis
from engine.analysis.findings import Findings
from engine.base import formatting
from engine.models.distribution import Distribution
from engine.reading.tables import ledger_rows, life_rows
from engine.reports.decision_tables import quantity_cells, quantity_label
from engine.reports.document import Block, Cell, DataSheet, Number, Table
from engine.reports.fit_tables import (
    covariance_table,
    estimates_table,
    ranking_table,
    statistics_columns,
    summary_columns,
)

_CURVE_AGES, _MOST_GROUPS_WITH_CURVES = 100, 100
_CURVES = {"Reliability": Distribution.sf, "Hazard": Distribution.hazard, "Density": Distribution.pdf}

Row = tuple[Cell, ...]


def sheets(analysis: Analysis) -> Iterator[Block]:
    groups = analysis.worst_first
    columns = [*summary_columns(groups[0]), *statistics_columns(groups[0])]
    tables: dict[str, tuple[tuple[str, ...], Callable[[Findings], Iterable[Row]]]] = {
        "Ranking": (
            ranking_table(groups[0], columns).headers,
            lambda group: ranking_table(group, columns).rows,
        ),
        "Parameters": (("Model", "Quantity", "Estimate", "Lower", "Upper", "Std. error", "Bounds"), _parameters),
        "Covariance": (("Model", "Parameter", "With", "Covariance"), _covariances),
        "Decisions": (("Question", "Quantity", "Estimate", "Lower", "Upper"), _decisions),
    }
    for title, (headers, rows_of) in tables.items():
        named = bool(analysis.by)
        rows = tuple((*[group.name] * named, *row) for group in groups for row in rows_of(group))
        if rows:
            yield Table(title, (*["Group"] * named, *headers), rows)
    yield _sheet("Curves", _curves(analysis))
    yield _sheet("Lives", life_rows(analysis.lives, analysis.by))
    if analysis.reading:
        yield _sheet("Ledger", ledger_rows(analysis.reading.ledger))


def _parameters(group: Findings) -> Iterator[Row]:
    for each in group.ranking:
        table = estimates_table(group, each)
        yield from ((each.model.name, *row, table.note) for row in table.rows)


def _covariances(group: Findings) -> Iterator[Row]:
    for each in group.ranking:
        if table := covariance_table(each.fit):
            for name, *cells in table.rows:
                yield from ((each.model.name, name, other, cell) for other, cell in zip(table.headers[1:], cells))


def _decisions(group: Findings) -> Iterator[Row]:
    for answer in group.answers:
        for each in answer.quantities:
            bounds = quantity_cells(each, *each.bounds) if each.bounds else (Number.of(None),) * 2
            yield answer.title, quantity_label(each), *quantity_cells(each, each.value), *bounds


def _curves(analysis: Analysis) -> Iterator[Sequence[Any]]:
    named = bool(analysis.by)
    yield *["Group"] * named, "Model", formatting.with_unit("Age", analysis.data.unit), *_CURVES
    for group in analysis.worst_first[:_MOST_GROUPS_WITH_CURVES]:
        ages = np.linspace(0, group.data.oldest, _CURVE_AGES + 1)[1:]
        for each in group.ranking:
            if each.life:
                values = np.column_stack([ages, *(curve(each.life, ages) for curve in _CURVES.values())])
                yield from ((*[group.name] * named, each.model.name, *row) for row in values.tolist())


def _sheet(title: str, rows: Iterable[Sequence[Any]]) -> DataSheet:
    """From headers, then rows."""
    return DataSheet(title, {header: column for header, *column in zip(*rows)})
