"""Monte Carlo studies of a model's estimators."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from engine.base import formatting
from engine.base.notes import Note
from engine.fitting.fit import Status
from engine.models.builder import find_model
from engine.models.model import Model
from engine.parallel.pool import InlinePool, Pool
from engine.parallel.running import open_pool, run_all
from engine.simulation.design import PRESETS, Design, Values
from engine.simulation.runs import Batch, pieces, run_piece
from engine.simulation.sampling import early_notes
from engine.simulation.summary import Summary


@dataclass(frozen=True, eq=False)
class Cell:
    """One parameter set at one sample size, over the runs made so far."""

    set: int  # its index in the design
    size: int
    statuses: Counter[Status]
    params: Mapping[str, Summary]  # B-lives too, as `b10`
    suspended: float | None  # the mean share of units
    corrected: int  # runs

    @property
    def runs(self) -> int:
        return self.statuses.total()

    @property
    def usable(self) -> int:
        return self.statuses["ok"] + self.statuses["boundary"]


@dataclass(frozen=True, eq=False)
class Study:
    design: Design
    cells: tuple[Cell, ...]
    notes: tuple[Note, ...]

    @property
    def model(self) -> Model:
        return find_model(self.design.model)

    @property
    def runs(self) -> int:
        """Those made so far, in all cells."""
        return sum(cell.runs for cell in self.cells)

    @property
    def planned_runs(self) -> int:
        return self.design.runs * len(self.cells)

    @property
    def finished(self) -> bool:
        return self.runs == self.planned_runs

    def label(self, quantity: str) -> str:
        return self.model.label(quantity) if quantity in self.design.estimated else f"{quantity.upper()} life"

    def set_text(self, index: int) -> str:
        values = self.design.lives[index].params
        return ", ".join(f"{name} {formatting.number(value, 6)}" for name, value in values.items())


def simulate(
    model: str | Model,
    params: Values | Sequence[Values],
    sizes: Iterable[int],
    runs: int = 1000,
    *,
    workers: int | None = 1,
    scheduler: str | None = None,
    **options: Any,
) -> Study:
    """A study of one parameter set or several. The `options` are the other fields of `Design`.

    With `workers` None it uses every core; a script that does so needs `if __name__ == "__main__":`.
    """
    sets = (params,) if isinstance(params, Mapping) else tuple(params)
    design = Design(find_model(model).id, sets, tuple(sizes), runs, **options)
    design.check()
    with open_pool(workers, scheduler) as pool:
        return run_study(design, pool)


def run_study(design: Design, pool: Pool | None = None) -> Study:
    return assemble(design, [batch for _, batch in run_all(study_calls(design), pool or InlinePool())])


def study_calls(design: Design) -> list[Callable[[], Batch]]:
    """They can run anywhere and in any order, and give the same batches."""
    design.check()
    return [partial(run_piece, design, piece) for piece in pieces(design)]


def assemble(design: Design, batches: Iterable[Batch]) -> Study:
    """The study as far as these batches take it."""
    ordered = sorted(batches, key=lambda batch: batch.piece.runs.start)
    by_cell: list[list[Batch]] = [[] for _ in design.cells]
    for batch in ordered:
        by_cell[batch.piece.cell].append(batch)
    truths = [design.truth(index) for index in range(len(design.sets))]
    cells = tuple(_cell(design, index, size, truths[index], own) for (index, size), own in zip(design.cells, by_cell))
    complaint = next((batch.complaint for own in by_cell for batch in own if batch.complaint), "")
    return Study(design, cells, (*_design_notes(design), *_outcome_notes(design, cells, complaint)))


def _cell(design: Design, index: int, size: int, truth: Sequence[float], batches: Sequence[Batch]) -> Cell:
    columns = [
        np.vstack([np.empty((0, len(truth))), *(getattr(batch, name) for batch in batches)]).T
        for name in ("estimates", "widths", "covered")
    ]
    params = {name: Summary.of(true, *own) for name, true, *own in zip(design.quantities, truth, *columns)}
    statuses = sum((batch.statuses for batch in batches), Counter[Status]())
    suspended = sum(batch.suspended for batch in batches) / (statuses.total() * size) if batches else None
    return Cell(index, size, statuses, params, suspended, sum(batch.corrected for batch in batches))


def _design_notes(design: Design) -> Iterator[Note]:
    for preset in PRESETS.values():
        if (preset.design.model, preset.design.sets) == (design.model, design.sets):
            yield Note("paper", preset.caveat)
    if any(life.params != given for life, given in zip(design.lives, design.sets)):
        yield Note("parts-swapped", "The true values are shown with the model's parts in the order that fits report.")
    yield from dict.fromkeys(note for life in design.lives for note in early_notes(life))
    if design.method != "mle" and design.bounds in ("wald", "likelihood"):
        yield Note("no-bounds", "This method of fitting has no bounds of its own. Bootstrap bounds work with any.")


def _outcome_notes(design: Design, cells: Sequence[Cell], complaint: str) -> Iterator[Note]:
    statuses = sum((cell.statuses for cell in cells), Counter[Status]())
    usable, of_all = sum(cell.usable for cell in cells), f"of {formatting.counted(statuses.total(), 'run')}"
    if count := statuses["boundary"]:
        text = f"In {count:,} {of_all} a simpler model did as well, or a parameter was not settled. They are kept."
        yield Note("collapsed", text)
    if count := statuses["unbounded"]:
        yield Note("unbounded", f"{count:,} {of_all} had no best fit. They are left out.", True)
    if count := statuses["no-estimate"]:
        yield Note("no-estimate", f"{count:,} {of_all} gave no estimate, and are left out. One said: {complaint}", True)
    summaries = [(name, cell.usable, summary) for cell in cells for name, summary in cell.params.items()]
    if names := dict.fromkeys(name for name, _, summary in summaries if summary.runaways):
        text = f"Some estimates of {', '.join(names)} ran to infinity or had no value."
        yield Note("runaways", f"{text} The mean, bias, SD and MSE are of the rest, so read the median too.", True)
    if any(0 < summary.bounded < runs for _, runs, summary in summaries):
        yield Note("some-unbounded", "Some runs had no bounds. The coverage is among those that had.")
    if design.correct_bias and (count := usable - sum(cell.corrected for cell in cells)):
        text = f"{count:,} of {formatting.counted(usable, 'usable run')} could not be corrected for bias"
        yield Note("bias-not-corrected", f"{text}, and count as they were fitted.")
