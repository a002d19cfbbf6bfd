"""A study as tables, as a section of a report, as JSON and as a file."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

import engine
from engine.base.notes import Note
from engine.base.writing import checked_kind, write_atomically, write_csv
from engine.charts.studies import study_charts
from engine.fitting.bounds import METHOD_NAMES
from engine.fitting.fit import Status
from engine.fitting.options import METHODS
from engine.reports import document
from engine.reports.document import Block, Callout, DataSheet, Facts, Figures, Number, Paragraph, Report, Section, Table
from engine.reports.formats.writing import render
from engine.simulation.study import Cell, Study
from engine.simulation.summary import Summary

FILE_KINDS = {"xlsx": "Excel workbook", "csv": "CSV table", "pdf": "PDF document", "html": "Web page"}
MEANINGS = {
    "Set": "Which set of true values the samples were drawn from.",
    "Units": "The size of each sample.",
    "Quantity": "What was estimated. B10 is the age by which 10 % of units fail.",
    "True": "The value that the samples were drawn from.",
    "Mean": "The average of the finite estimates.",
    "Median": "Half of the estimates were lower, and half higher.",
    "Bias": "The mean less the true value: how far the method is off on average.",
    "MC error": "Monte Carlo error: how much the mean and the bias would vary with another seed. A bias within twice "
    "this may be chance.",
    "SD": "Standard deviation: how much the estimate scatters from sample to sample.",
    "MSE": "Mean squared error: bias and scatter together. Lower is better.",
    "Width": "The mean distance from the low bound to the high one, where both are finite.",
    "Med. width": "The median width of the bounds. A few very wide ones sway the mean, but not this.",
    "Coverage": "How often the bounds held the true value, among the runs that had bounds.",
    "Out of": "The runs that had bounds on this quantity, and so count in the coverage.",
    "Ran away": "Usable runs in which this estimate ran to infinity or had no value. The mean leaves them out.",
    "Runs": "The samples drawn and fitted.",
    "Suspended": "The mean share of units that had not failed when watching stopped.",
    "Sound": "Runs with a verified best fit.",
    "Became simpler": "Runs in which the model became a simpler one, or ran to a limit. The figures include them.",
    "Unbounded": "Runs that only improve by piling onto single failures. They have no estimate, and are left out.",
    "No estimate": "Runs with too little data, or in which the search failed. They are left out.",
    "Corrected": "Runs whose estimates were corrected for bias. The rest count as they were fitted.",
}
_STATUSES: dict[str, Status] = {
    "Sound": "ok",
    "Became simpler": "boundary",
    "Unbounded": "unbounded",
    "No estimate": "no-estimate",
}
_FIGURES = ("true", "mean", "median", "bias", "mc_error", "sd", "mse", "width", "median_width", "coverage")
_OF_BOUNDS = {"Width", "Med. width", "Coverage", "Out of"}
_MOST_LISTED = 200_000  # estimates in a workbook

Row = dict[str, document.Cell]


def study_title(study: Study) -> str:
    return f"Simulation study: {study.model.name}"


def study_facts(study: Study) -> list[tuple[str, str]]:
    design = study.design
    sets = [(f"Set {index + 1}", study.set_text(index)) for index in range(len(design.sets))]
    known = f", with {', '.join(design.known)} known" if design.known else ""
    corrected = ", corrected for bias" if design.correct_bias else ""
    kind = METHOD_NAMES.get(design.bounds)
    return [
        *(sets if len(sets) > 1 else [("True values", study.set_text(0))]),
        ("Samples", f"{design.runs:,} of each size, from seed {design.seed}; {design.censoring}"),
        ("Fitted by", f"{METHODS[design.method]}{known}{corrected}"),
        ("Bounds", f"{100 * design.confidence:g} % {kind}" if kind else "None"),
    ]


def study_in_brief(study: Study) -> str:
    design = study.design
    points = [
        f"{design.runs:,} runs each" if study.finished else f"Part of {design.runs:,} runs each",
        METHODS[design.method] if design.method != "mle" else "",
        "corrected for bias" if design.correct_bias else "",
        f"{100 * design.confidence:g} % {METHOD_NAMES[design.bounds]} bounds" if design.bounds != "none" else "",
        str(design.censoring),
    ]
    return " · ".join(filter(None, points))


def study_notes(study: Study) -> tuple[Note, ...]:
    """For a study that is no longer running."""
    if study.finished:
        return study.notes
    return Note("stopped", f"It was stopped after {study.runs:,} of {study.planned_runs:,} runs.", True), *study.notes


def study_estimates_table(study: Study) -> Table:
    """A row for each cell and quantity, in that order. Columns that would say nothing are left out."""
    pairs = [(cell, name) for cell in study.cells for name in cell.params]
    rows = [_place(study, cell) | {"Quantity": study.label(name)} | _figures(cell.params[name]) for cell, name in pairs]
    counts = [(cell.usable, cell.params[name]) for cell, name in pairs]
    idle = set() if any(summary.bounded for _, summary in counts) else {*_OF_BOUNDS}
    idle |= set() if any(summary.bounded < usable for usable, summary in counts) else {"Out of"}
    idle |= set() if any(_has_wild_widths(summary) for _, summary in counts) else {"Med. width"}
    idle |= set() if any(summary.runaways for _, summary in counts) else {"Ran away"}
    return _table("Estimates", rows, idle, "MC error is the Monte Carlo error of the mean and the bias.")


def paged_estimates(study: Study) -> list[Table]:
    """On a page, the bounds need a table of their own."""
    table = study_estimates_table(study)
    rows = [dict(zip(table.headers, row)) for row in table.rows]
    estimates = _table(table.title, rows, _OF_BOUNDS, table.note)
    if "Coverage" not in table.headers:
        return [estimates]
    others = set(table.headers) - _OF_BOUNDS - {"Set", "Units", "Quantity"}
    return [estimates, _table("Bounds", rows, others, f"Coverage: {MEANINGS['Coverage'].lower()}")]


def outcomes_table(study: Study) -> Table:
    """A row for each cell."""
    rows = [
        _place(study, cell)
        | {"Runs": Number.count(cell.runs), "Suspended": Number.percent(cell.suspended)}
        | {title: Number.count(cell.statuses[status]) for title, status in _STATUSES.items()}
        | {"Corrected": Number.count(cell.corrected)}
        for cell in study.cells
    ]
    idle = set() if study.design.correct_bias else {"Corrected"}
    return _table("How the runs ended", rows, idle, "Sound and collapsed runs are usable, and give the estimates.")


def study_section(study: Study) -> Section:
    blocks: list[Block] = [
        Paragraph(
            "Samples were drawn from the model with known values, and each was fitted as real data would be. "
            "The tables show how close the estimates came."
        ),
        Facts(tuple(study_facts(study))),
        *(Callout(n.text, warning=True) if n.warning else Paragraph(n.text, small=True) for n in study_notes(study)),
        *paged_estimates(study),
        outcomes_table(study),
    ]
    largest = max(study.cells, key=lambda cell: cell.size)
    for quantity in study.design.quantities:
        charts = study_charts(study, largest, quantity, stress=False)
        if shown := tuple(chart for chart in charts if chart.marks):
            blocks.append(Figures(shown, 2.3))
    if sum(cell.usable for cell in study.cells) <= _MOST_LISTED:
        blocks.append(_estimates_sheet(study))
    return Section(study_title(study), tuple(blocks))


def study_as_json(study: Study) -> dict[str, Any]:
    design = study.design
    return {
        "model": design.model,
        "seed": design.seed,
        "censoring": vars(design.censoring),
        "method": design.method,
        "known": design.known,
        "bounds_method": design.bounds,
        "confidence": design.confidence,
        "correct_bias": design.correct_bias,
        "notes": [{"code": note.code, "text": note.text} for note in study_notes(study)],
        "cells": [
            _cell_record(cell) | {"params": {name: _summary_record(own) for name, own in cell.params.items()}}
            for cell in study.cells
        ],
    }


def study_rows(study: Study) -> Iterator[Sequence[object]]:
    """Headers, then every figure of each cell and quantity."""
    records = [
        _cell_record(cell) | {"quantity": name} | _summary_record(summary)
        for cell in study.cells
        for name, summary in cell.params.items()
    ]
    yield list(records[0])
    yield from (list(record.values()) for record in records)


def save_study(study: Study, path: str | Path) -> None:
    """The file's suffix picks one of the `FILE_KINDS`."""
    kind = checked_kind(path, FILE_KINDS)
    if kind == "csv":
        write_csv(path, study_rows(study))
        return
    sections = (Section("", study_section(study).blocks),)
    write_atomically(path, render(Report(study_title(study), sections, footer=f"Bathtub {engine.__version__}"), kind))


def _place(study: Study, cell: Cell) -> Row:
    several: Row = {"Set": Number.count(cell.set + 1)} if len(study.design.sets) > 1 else {}
    return several | {"Units": Number.count(cell.size)}


def _figures(summary: Summary) -> Row:
    return {
        "True": Number.of(summary.true),
        "Mean": Number.of(summary.mean),
        "Median": Number.of(summary.median),
        "Bias": Number.of(summary.bias, 3),
        "MC error": Number.of(summary.mc_error, 2),
        "SD": Number.of(summary.sd, 3),
        "MSE": Number.of(summary.mse, 3),
        "Width": Number.of(summary.width, 3),
        "Med. width": Number.of(summary.median_width, 3),
        "Coverage": Number.percent(summary.coverage),
        "Out of": Number.count(summary.bounded),
        "Ran away": Number.count(summary.runaways),
    }


def _has_wild_widths(summary: Summary) -> bool:
    return summary.median_width is not None and not 0.5 < (summary.width or 0) / (summary.median_width or 1) < 2


def _table(title: str, rows: Sequence[Row], idle: set[str], note: str) -> Table:
    headers = tuple(header for header in rows[0] if header not in idle)
    return Table(title, headers, tuple(tuple(row[header] for header in headers) for row in rows), note)


def _estimates_sheet(study: Study) -> DataSheet:
    usable = [cell.usable for cell in study.cells]
    columns = {
        "Set": np.repeat([cell.set + 1 for cell in study.cells], usable),
        "Units": np.repeat([cell.size for cell in study.cells], usable),
    }
    for name in study.design.quantities:
        columns[name] = np.concatenate([cell.params[name].estimates for cell in study.cells])
    return DataSheet("Each usable run", columns)


def _cell_record(cell: Cell) -> dict[str, Any]:
    return {
        "set": cell.set + 1,
        "size": cell.size,
        "runs": cell.runs,
        "usable": cell.usable,
        "collapsed": cell.statuses["boundary"],
        "unbounded": cell.statuses["unbounded"],
        "no_estimate": cell.statuses["no-estimate"],
        "corrected": cell.corrected,
        "suspended": cell.suspended,
    }


def _summary_record(summary: Summary) -> dict[str, Any]:
    figures = {name: getattr(summary, name) for name in (*_FIGURES, "coverage_error", "bounded", "runaways")}
    return {name: value if value is not None and math.isfinite(value) else None for name, value in figures.items()}
