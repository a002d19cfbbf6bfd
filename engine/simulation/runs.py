"""One batch of a study's runs: draw the samples, and treat each as a user's data would be."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Floats
from engine.base.progress import checkpoint
from engine.data.lifedata import LifeData
from engine.fitting.bounds import Bounds, bounds_each
from engine.fitting.fit import Fit, Status
from engine.fitting.fitter import Fitter
from engine.simulation.batches import BATCH_RUNS, batch_sizes, estimates_of
from engine.simulation.bias import correct_bias
from engine.simulation.bootstrap import CorrectedFit, bootstrap, bootstrap_bounds
from engine.simulation.design import Design
from engine.simulation.sampling import Sampler

BOOTSTRAP_RUNS = 399  # for each sample's bounds
_LARGEST_BATCH = {"likelihood": 50, "bootstrap": 10}  # slow work is cut finer, so that results keep coming


@dataclass(frozen=True)
class Piece:
    cell: int
    runs: range


@dataclass(frozen=True, eq=False)
class Batch:
    """The arrays have a row for each usable run, and a column for each of the design's quantities."""

    piece: Piece
    statuses: Counter[Status]
    estimates: Floats
    widths: Floats  # of the bounds; NaN where there are none
    covered: Floats  # whether they hold the truth
    suspended: int  # units, over all runs
    corrected: int
    complaint: str  # why the first run without an estimate had none


def pieces(design: Design) -> list[Piece]:
    """The cells take turns, so that all have early results."""
    found = []
    for cell, (_, size) in enumerate(design.cells):
        first = 0
        for count in batch_sizes(design.runs, size, _LARGEST_BATCH.get(design.bounds, BATCH_RUNS)):
            found.append(Piece(cell, range(first, first + count)))
            first += count
    return sorted(found, key=lambda piece: piece.runs.start)


def run_piece(design: Design, piece: Piece) -> Batch:
    index, size = design.cells[piece.cell]
    life = design.lives[index]
    samples = Sampler(life, size, design.censoring).draw(design.seed, piece.runs)
    fits = Fitter(samples, design.method).attempts(life.model, {name: life.params[name] for name in design.known})
    free = [name not in design.known for name in life.params]
    rows, corrected = [], 0
    for done, (run, data, fit, found) in enumerate(zip(piece.runs, samples, fits, _bounds(design, fits, samples))):
        checkpoint(done / len(fits))
        if fit.distribution is None:
            continue
        reported = correct_bias(fit, data, _seed_of(design, run)) if design.correct_bias else fit
        corrected += isinstance(reported, CorrectedFit)
        b_lives = reported.distribution.ppf(design.shares) if design.shares and reported.distribution else ()
        if design.bounds == "bootstrap":
            resampled = bootstrap(fit, data, BOOTSTRAP_RUNS, _seed_of(design, run))
            found = bootstrap_bounds(fit, resampled, design.confidence, shares=design.shares, mean=False)
        rows.append([np.append(estimates_of(reported)[free], b_lives), *_ends(design, found)])
    estimates, low, high = np.reshape(rows, (len(rows), 3, len(design.quantities))).transpose(1, 0, 2)
    truth = np.array(design.truth(index))
    with np.errstate(invalid="ignore"):
        widths = high - low
    return Batch(
        piece,
        Counter(fit.status for fit in fits),
        estimates.copy(),
        widths,
        (low <= truth) & (truth <= high),
        sum(data.suspensions for data in samples),
        corrected,
        next((fit.notes[0].text for fit in fits if fit.status == "no-estimate" and fit.notes), ""),
    )


def _seed_of(design: Design, run: int) -> int:
    return int(np.random.SeedSequence((design.seed, run)).generate_state(1)[0])


def _bounds(design: Design, fits: list[Fit], samples: list[LifeData]) -> list[Bounds | None]:
    """Those that need no resampling."""
    if design.bounds in ("none", "bootstrap"):
        return [None] * len(fits)
    try:
        return bounds_each(fits, samples, design.bounds, design.confidence, shares=design.shares, mean=False)
    except np.linalg.LinAlgError:  # the run at fault is counted among those without bounds
        return [_bounds(design, [fit], [data])[0] if len(fits) > 1 else None for fit, data in zip(fits, samples)]


def _ends(design: Design, found: Bounds | None) -> Floats:
    """The low and the high bound of each quantity, as two rows."""
    found, blank = found or Bounds(design.bounds, design.confidence), (np.nan, np.nan)
    ends = [found.params.get(name, blank) for name in design.estimated]
    return np.array([*ends, *(found.b_lives.get(share, blank) for share in design.shares)]).T
