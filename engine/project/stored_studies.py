"""Finished studies as a project file keeps them. They can take hours, so they are the one result that it holds."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import asdict, fields
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.base.arrays import Floats
from engine.base.notes import Note
from engine.project.archive import typed

if TYPE_CHECKING:
    from engine.simulation.study import Study
    from engine.simulation.summary import Summary

_ESTIMATES = np.dtype("<f8")


def stored_studies(studies: Sequence[Study]) -> tuple[list[Any], dict[str, bytes]]:
    """The entry of the contents, and the members that hold each run's estimates."""
    entries, members = [], {}
    for number, study in enumerate(studies):
        cells = [
            {
                "statuses": dict(cell.statuses),
                "suspended": cell.suspended,
                "corrected": cell.corrected,
                "params": {name: _figures(summary) for name, summary in cell.params.items()},
            }
            for cell in study.cells
        ]
        notes = [{"code": note.code, "text": note.text, "warning": note.warning} for note in study.notes]
        entries.append({"design": asdict(study.design), "cells": cells, "notes": notes})
        estimates = [cell.params[name].estimates for cell in study.cells for name in study.design.quantities]
        members[_member(number)] = np.concatenate(estimates).astype(_ESTIMATES).tobytes()
    return entries, members


def restored_studies(saved: Any, read: Callable[[str], bytes]) -> tuple[Study, ...]:
    """Raises ValueError, TypeError or LookupError where they are damaged."""
    entries = enumerate(typed(saved, list))
    return tuple(_study(entry, np.frombuffer(read(_member(number)), _ESTIMATES)) for number, entry in entries)


def _member(number: int) -> str:
    return f"studies/{number + 1}"


def _figures(summary: Summary) -> dict[str, Any]:
    """An infinite one is a string, since JSON has no such number."""
    figures = {field.name: getattr(summary, field.name) for field in fields(summary) if field.name != "estimates"}
    written = {name: value if value is None or np.isfinite(value) else str(value) for name, value in figures.items()}
    return written | {"estimates": len(summary.estimates)}


def _study(saved: Any, estimates: Floats) -> Study:
    from engine.fitting.fit import STATUSES  # these load scipy
    from engine.simulation.censoring import Censoring
    from engine.simulation.design import Design
    from engine.simulation.study import Cell, Study
    from engine.simulation.summary import Summary

    plan: dict[str, Any] = {name: tuple(own) if isinstance(own, list) else own for name, own in saved["design"].items()}
    plan["censoring"] = Censoring(**plan["censoring"])
    design = Design(**plan)
    design.check()
    cells, used = [], 0
    for (index, size), cell in zip(design.cells, saved["cells"], strict=True):
        params = {}
        for name in design.quantities:
            figures = dict(cell["params"][name])
            counts = {key: typed(figures.pop(key), int) for key in ("runaways", "bounded")}
            first, used = used, used + typed(figures.pop("estimates"), int)
            numbers: dict[str, Any] = {key: _number(value) for key, value in figures.items()}
            params[name] = Summary(**numbers | counts, estimates=estimates[first:used])
        statuses = Counter({own: typed(cell["statuses"][own], int) for own in STATUSES if own in cell["statuses"]})
        cells.append(Cell(index, size, statuses, params, _number(cell["suspended"]), typed(cell["corrected"], int)))
    notes = (Note(typed(own["code"], str), typed(own["text"], str), own["warning"] is True) for own in saved["notes"])
    study = Study(design, tuple(cells), tuple(notes))
    if used != len(estimates) or not study.finished:
        raise ValueError("The study's runs do not add up.")
    return study


def _number(value: Any) -> float | None:
    return None if value is None else float(value)
