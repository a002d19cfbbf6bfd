"""What the best process would have expected at earlier times, from what the log held by then."""

from __future__ import annotations

import numpy as np

from engine.base.arrays import Floats, Mask
from engine.decisions.grounds.basis import Basis
from engine.decisions.grounds.ensemble import Ensemble
from engine.decisions.outlook.futures import Starts, simulate
from engine.decisions.outlook.past import Past
from engine.fitting.fitter import Fitter
from engine.models.builder import find_model
from engine.models.distribution import distribution
from engine.repairs.fitting.candidates import ProcessFit, likelihood_of
from engine.repairs.process import Process
from engine.repairs.repair import starting_ages
from engine.repairs.schemes import STANDARD

_PATHS = 400  # at each cut
_MOST_RUNS = 1000  # to which a process is fitted again


def replayed(
    basis: Basis, past: Past, cuts: Floats, tested: Mask, span: float, random: np.random.Generator
) -> Floats | None:
    """The failures of the `tested` positions in the span after each cut. None if they are too many to follow."""
    as_read, past = past, past.of_runs(basis.runs)
    runs, practice, parts = past.runs, basis.practice, []
    processes = _known_at(basis, past, cuts)
    distinct = list(dict.fromkeys(processes))
    clock = practice.clock(runs) if practice else np.zeros(len(runs))
    for place, (cut, positions, process) in enumerate(zip(cuts.tolist(), tested, processes)):
        elapsed = runs.data.entry + past.watched_by(cut)
        expected, failures = past.by_position(process.exposures(runs, elapsed)), past.failures(-np.inf, cut)
        level = max(expected.sum(), 1e-12) / max(failures.sum(), 1)
        multiplier = np.nan_to_num((1 + process.spread * failures) / (level + process.spread * expected))
        later = np.flatnonzero((past.end > cut) & positions[runs.position])
        running = later[np.diff(runs.position[later], prepend=-1) > 0]
        orders = as_read.failures(-np.inf, cut).sum() / max(failures.sum(), 1)
        run = np.repeat(running, repeats := max(_PATHS // len(running), 1))
        age, each = (starting_ages(process.repair, process.q, runs) + elapsed)[run], np.ones(len(run), int)
        starts = each * distinct.index(process), age, elapsed[run], (clock + elapsed)[run]
        parts.append(
            (*starts, np.maximum(multiplier[runs.position[run]], 1e-12), each * place, each * orders / repeats)
        )
    *columns, places, shares = map(np.concatenate, zip(*parts))
    futures = simulate(
        Ensemble.of(distinct, basis.ages), Starts(*columns), practice, basis.blind, np.array([span]), random
    )
    return np.bincount(places, futures.failures[:, 0] * futures.weight * shares) if futures else None


def _known_at(basis: Basis, past: Past, cuts: Floats) -> list[Process]:
    """A trend that was fitted to the whole log would know its future, so it is fitted again at each cut.

    A renewal keeps its shape, which says nothing of when failures were many.
    """
    scheme = basis.scheme
    if scheme is None or (scheme.repair == "renewal" and not scheme.drifting):
        return [basis.best] * len(cuts)
    logs = [past.runs_by(cut).at_most(_MOST_RUNS) for cut in cuts.tolist()]
    fixed = {"spread": 0} if scheme in STANDARD and not scheme.unlike else {}
    with np.errstate(all="ignore"):
        fits = Fitter(likelihood_of(scheme, logs)).fits(find_model(scheme.hazard), fixed)
    steady = Process(distribution("exponential", {"rate": 1 / past.span}))  # its level is set anew in any case
    return [ProcessFit(scheme, fit, log.starts).process if fit.distribution else steady for fit, log in zip(fits, logs)]
