"""Positions whose last life is too long to be true. They were probably retired, and the log does not say so.

A long quiet spell can also mean a good asset, or a risk that falls with age. So leaving without a record is one more
parameter of a process that allows for both, and it has to earn its place.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import special

from engine.base.arrays import Floats, Ints, Mask
from engine.fitting.fitter import Fitter
from engine.fitting.optimum import Optimum
from engine.fitting.space import Extra, Point
from engine.models.catalogue import MODELS
from engine.models.form import Ages
from engine.models.parameters import POSITIVE
from engine.models.tables import padded
from engine.repairs.fitting.candidates import Trial, fit_missing, fit_standard
from engine.repairs.fitting.likelihood import SPREAD, ProcessLikelihood
from engine.repairs.repair import FIXED_Q, Repair, starting_ages
from engine.repairs.runs import Runs
from engine.repairs.schemes import POWER_LAW, RENEWAL, Scheme

LEAVING = Extra("leaving", POSITIVE, starts=(0.3,))  # the hazard of it, over the usual time in the log
_LONG_TAIL = Scheme(hazard="lognormal")
_GAIN, _POSSIBLE = 2.7, 0.5  # in the log-likelihood: a test at 1 %, and enough to doubt a falling risk
_HINT, _TRIED_RATES = 0.15, np.array([0.02, 0.06, 0.2, 0.5])  # the gain, before the other parameters may move
_SUSPECT = 1.5  # times the usual gap
_FEWEST_ASSETS, _FEWEST_FAILURES = 3, 10
_NODES, _WEIGHTS = special.roots_sh_legendre(7)


class Retired(NamedTuple):
    """For each position."""

    surely: Mask
    possibly: Mask


def find_retired(trials: Sequence[Trial], quiet: Sequence[Floats]) -> list[Retired]:
    """For each log. `quiet` is the time since its asset's last record, and 0 if not in service."""
    found = [np.zeros(trial.runs.positions, bool) for trial in trials]
    suspects = [index for index, trial in enumerate(trials) if _has_suspects(trial.runs, quiet[index])]
    fit_standard([trials[index] for index in suspects], tuple(FIXED_Q))
    guides = [RENEWAL.differing, POWER_LAW.differing]
    possible, best = (
        [each.copy() for each in found],
        {index: max(map(trials[index].loglik, guides)) for index in suspects},
    )

    def try_leaving(scheme: Scheme, among: Sequence[int]) -> None:
        hinted = [index for index in among if _is_hinted(trials[index], quiet[index], scheme)]
        if not hinted:
            return
        likelihood = _Leaving([trials[each].runs for each in hinted], [quiet[each] for each in hinted], scheme.repair)
        starts = [[trials[index].fits[scheme].fit.params] for index in hinted]
        for sample, (index, fit) in enumerate(
            zip(hinted, Fitter(likelihood).fits(MODELS[scheme.hazard], None, starts))
        ):
            if (optimum := fit.optimum) and optimum.value - _POSSIBLE > best[index]:
                _, stayed, left = likelihood.fates(_point(optimum), np.array([sample]))
                possible[index] = (left > stayed)[0, 0, : len(found[index])]
                if optimum.value - _GAIN > best[index]:
                    best[index], found[index] = optimum.value - _GAIN, possible[index].copy()

    for scheme in guides:
        try_leaving(scheme, suspects)
    # Lives with a long tail are the last thing to rule out.
    flagged = [index for index in suspects if found[index].any()]
    for scheme in (_LONG_TAIL, _LONG_TAIL.differing):
        fit_missing([trials[index] for index in flagged], partial(_if_it_can_start, scheme))
    for scheme in (_LONG_TAIL, _LONG_TAIL.differing):
        outdone = [index for index in flagged if trials[index].loglik(scheme) > best[index]]
        for index in outdone:
            best[index], found[index][:] = trials[index].loglik(scheme), False
        try_leaving(scheme, outdone)
    return list(map(Retired, found, possible))


def _if_it_can_start(scheme: Scheme, trial: Trial) -> list[Scheme]:
    return [scheme] if not scheme.unlike or trial.fits[scheme.alike].fit.status == "ok" else []


def _is_hinted(trial: Trial, quiet: Floats, scheme: Scheme) -> bool:
    if (optimum := trial.fits[scheme].fit.optimum) is None or optimum.verdict != "peak":
        return False
    at = _point(optimum)
    at.extras = {"spread": np.zeros((1, 1, 1)), **at.extras, "leaving": _TRIED_RATES[None, :, None]}
    return bool(
        _Leaving([trial.runs], [quiet], scheme.repair).loglik(at, np.zeros(1, int)).max() > optimum.value + _HINT
    )


def _point(optimum: Optimum) -> Point:
    return optimum.space.point(optimum.z[None, None], Ages.of(optimum.anchors[None, None]))


def ended(runs: Runs, quiet: Floats) -> Runs:
    """With that much cut off the end of each position, which is then out of service."""
    cut = np.zeros(len(runs))
    cut[runs.last] = quiet
    shorter = runs.retimed(np.maximum(runs.length - cut, 0.0), runs.data.entry)
    return replace(shorter, running=runs.running & (cut == 0))


def _has_suspects(runs: Runs, quiet: Floats) -> bool:
    if runs.data.failures < _FEWEST_FAILURES or not quiet.any() or len(set(runs.names)) < _FEWEST_ASSETS:
        return False
    return bool(quiet.max() > _SUSPECT * runs.watched[runs.failed].mean())


class _Leaving(ProcessLikelihood):
    """A position may leave at any time since its asset's last record, at a constant rate."""

    def __init__(self, logs: Sequence[Runs], quiet: Sequence[Floats], repair: Repair) -> None:
        super().__init__(logs, repair, (SPREAD, LEAVING))
        times = [runs.by_position(runs.watched) for runs in logs]
        ends = [(starting_ages(repair, FIXED_Q[repair], runs) + runs.length)[runs.last] for runs in logs]
        usual = np.array([[each.mean()] for each in times])
        silence, end = padded(quiet, 0), padded(ends, self.anchors[:, :1])
        # The chance of no failure dies out early in a long silence, so the nodes crowd there.
        shares = np.concatenate([_NODES**2, [1.0]])[:, None]
        ages = np.maximum(end[:, None] - silence[:, None] * (1 - shares), 0.0)
        with np.errstate(divide="ignore"):
            self._node_ages = Ages.of(ages.reshape(len(logs), -1))
        self._time, self._silence = padded(times, 0) / usual, silence / usual
        self.ages += ages[0].size

    def loglik(self, at: Point, samples: Ints) -> Floats:
        rest, stayed, left = self.fates(at, samples)
        return np.asarray(rest + np.logaddexp(stayed, left).sum(axis=-1))

    def fates(self, at: Point, samples: Ints) -> tuple[Floats, Floats, Floats]:
        """What all share, and each position's log-likelihood with its staying, and with its leaving."""
        at_failures, exposures = self.terms(at, samples)
        expected, silence = self.by_position(exposures, samples), self.of(self._silence, samples)
        ages = Ages(self.of(self._node_ages.log, samples))
        cum = np.exp(at.curve(ages).log_cum).reshape(*expected.shape[:2], len(_NODES) + 1, -1)
        rate, spared = at["leaving"], np.moveaxis(cum[:, :, -1:] - cum[:, :, :-1], 2, 0)
        shares, weights = (each[:, None, None, None] for each in (_NODES**2, 2 * _NODES * _WEIGHTS))
        sooner = self.log_survival(at, samples, np.maximum(expected - spared, 0.0)) + rate * silence * (1 - shares)
        left = sooner[0] + np.log(rate * silence * (weights * np.exp(sooner - sooner[0])).sum(axis=0))
        kept, stayed = -rate * self.of(self._time, samples), self.log_survival(at, samples, expected)
        return at_failures + self.from_spread(at, samples), kept + stayed, kept + left
