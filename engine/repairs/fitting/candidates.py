"""Fits the processes that might have made each of a batch of logs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import get_args

import numpy as np

from engine.base.arrays import Floats
from engine.fitting.diagnosis import FAILURES_PER_PARAMETER, distribution_at
from engine.fitting.fit import Fit
from engine.fitting.fitter import Fitter
from engine.models.builder import find_model
from engine.models.form import Ages
from engine.models.parameters import POSITIVE
from engine.repairs.fitting.likelihood import DRIFT, SPREAD, ProcessLikelihood, virtual_lives
from engine.repairs.process import Process
from engine.repairs.repair import FIXED_Q, Repair, starting_ages
from engine.repairs.runs import Runs
from engine.repairs.schemes import CONSTANT, POWER_LAW, RENEWAL, STANDARD, TREND, Scheme

# Always tried, so that a bathtub or a hump is found whichever models are ticked.
PROBES = ("lognormal", "additive_weibull")
# An unknown age at the start of the log only multiplies this hazard, so unlike a power law it needs none.
AGEING_FROM_ANY_AGE = Scheme("minimal", "gompertz")
_MOST_OTHERS = 3  # of the ticked models, as the hazard of a process that has to be fitted anew
_WORTH_MORE = 4.0  # the gain in log-likelihood of a probe, from which other hazards have a chance too
_MANY = 80  # failures, with fewer of which no hazard can be told from the probes
_CLOSE = 2.0  # in log-likelihood
_IN_STEP = 0.7  # a correlation
_WIDEST_DRAW = 1.5  # a standard deviation; further along a ridge, the curvature at the peak says nothing
_OPEN_SPREAD = replace(SPREAD, domain=POSITIVE)  # its end is a candidate of its own


@dataclass(frozen=True, eq=False)
class ProcessFit:
    scheme: Scheme
    fit: Fit
    starts: tuple[float, float] = (0.0, 1.0)  # of the runs, to which a trend refers

    @property
    def loglik(self) -> float:
        return -np.inf if self.fit.loglik is None else self.fit.loglik

    @cached_property
    def process(self) -> Process:
        assert self.fit.distribution
        if self.fit.optimum is None:
            return Process(self.fit.distribution)
        return self.at(self.fit.optimum.z)

    def at(self, z: Floats) -> Process:
        """At other coordinates of its search."""
        optimum, repair = self.fit.optimum, self.scheme.repair
        assert optimum
        with np.errstate(all="ignore"):
            point = optimum.space.point(z, Ages.of(optimum.anchors))
        extras = {name: each.item() for name, each in point.extras.items()}
        now, drift = self.starts[0], extras.get("trend", 0.0) / self.starts[1]
        q = FIXED_Q[repair] if repair in FIXED_Q else extras["q"]
        return Process(distribution_at(optimum, z), repair, q, extras.get("spread", 0.0), drift, now)

    def scattered(self, normals: Floats) -> Floats:
        """Coordinates as uncertain as the fit's, from rows of standard normal draws."""
        optimum = self.fit.optimum
        assert optimum
        if self.fit.covariance is None:
            return np.tile(optimum.z, (len(normals), 1))
        curvatures, axes = np.linalg.eigh(optimum.information)
        errors = np.minimum(np.abs(curvatures) ** -0.5, _WIDEST_DRAW)
        return np.asarray(optimum.z + (normals[:, : len(errors)] * errors) @ axes.T)


@dataclass(eq=False)
class Trial:
    """One log, and what has been fitted to it so far."""

    runs: Runs
    hazards: Sequence[str] = ()  # the ticked models, best first
    fits: dict[Scheme, ProcessFit] = field(default_factory=dict)
    has_unknown_ages: bool = False

    def know(self, lives: Iterable[Fit]) -> None:
        """A fit to the lives is a renewal process."""
        self.fits |= {(scheme := Scheme(hazard=fit.model.id)): ProcessFit(scheme, fit) for fit in lives}

    def loglik(self, scheme: Scheme) -> float:
        return self.fits[scheme].loglik if scheme in self.fits else -np.inf

    def affords(self, scheme: Scheme) -> bool:
        """Whether it has the failures to settle the hazard, and what a repair leaves."""
        parameters = len(find_model(scheme.hazard).parameters) + (scheme.repair not in FIXED_Q)
        return self.runs.data.failures >= FAILURES_PER_PARAMETER * parameters


def likelihood_of(scheme: Scheme, logs: Sequence[Runs]) -> ProcessLikelihood:
    extras = [SPREAD] if scheme in STANDARD else [DRIFT] * scheme.drifting + [_OPEN_SPREAD] * scheme.unlike
    return ProcessLikelihood(logs, scheme.repair, extras)


def fit_standard(trials: Sequence[Trial], repairs: Sequence[Repair] = get_args(Repair)) -> None:
    """The eight processes of a log. A table of lives has only the two that know no repair."""
    fit_missing([trial for trial in trials if not trial.runs.is_log], lambda _: (CONSTANT, RENEWAL))
    for repair in repairs:
        schemes = [scheme for scheme in STANDARD if scheme.repair == repair]
        if logs := [trial for trial in trials if trial.runs.is_log and schemes[-1] not in trial.fits]:
            fitter = Fitter(ProcessLikelihood([trial.runs for trial in logs], repair))
            for scheme in schemes:
                _keep(logs, scheme, fitter.fits(find_model(scheme.hazard), {} if scheme.unlike else {"spread": 0}))


def fit_further(trials: Sequence[Trial]) -> None:
    """Once the standard ones are in: other hazards, and then unlike positions, wherever they could win."""
    for wanted in (_probes, _ticked, _unlike):
        fit_missing(trials, wanted)


def _repairs(trial: Trial) -> list[Repair]:
    """A renewal, and a minimal repair too where the Weibull speaks for it."""
    renewed = max(trial.loglik(RENEWAL), trial.loglik(RENEWAL.differing))
    worn = max(trial.loglik(POWER_LAW), trial.loglik(POWER_LAW.differing))
    return ["renewal", "minimal"] if trial.runs.has_repairs and worn > renewed + _CLOSE else ["renewal"]


def _probes(trial: Trial) -> Iterable[Scheme]:
    drift = _drift_score(trial)
    trend = [AGEING_FROM_ANY_AGE] * (drift > 0 or (trial.has_unknown_ages and trial.runs.has_repairs))
    # Where all positions age with the calendar, a rising rate is put down to their age, which an overhaul resets.
    trend += [TREND] * (drift < 0 or (drift > 0 and not _age_follows_calendar(trial.runs)))
    repairs = _repairs(trial)[: None if trial.runs.data.failures >= _MANY else 1]
    return filter(trial.affords, [*trend, *(Scheme(repair, hazard) for repair in repairs for hazard in PROBES)])


def _ticked(trial: Trial) -> Iterable[Scheme]:
    others = [each for each in trial.hazards if each not in (CONSTANT.hazard, RENEWAL.hazard, *PROBES)]
    repair = _repairs(trial)[-1]
    gain = max(trial.loglik(Scheme(repair, probe)) for probe in PROBES) - trial.loglik(Scheme(repair))
    if len(others) > _MOST_OTHERS and not (gain > _WORTH_MORE and trial.runs.data.failures >= _MANY):
        return []
    return [scheme for hazard in others if trial.affords(scheme := Scheme(repair, hazard))][:_MOST_OTHERS]


def _unlike(trial: Trial) -> Iterable[Scheme]:
    if not trial.runs.has_repairs or trial.runs.positions < 2:
        return []
    sound = [each for each in trial.fits.values() if each.fit.status == "ok" and not each.scheme.unlike]
    sound.sort(key=lambda each: each.fit.bic or 0.0)
    lead, is_choosy = _repairs(trial)[-1], len(trial.hazards) <= _MOST_OTHERS

    def could_win(found: ProcessFit) -> bool:
        """A probe that trails the Weibull while positions are taken as alike may lead it once they differ."""
        scheme = found.scheme
        if scheme.hazard == RENEWAL.hazard:
            return found.loglik > trial.loglik(Scheme(lead)) + _CLOSE / 2
        is_named = scheme.hazard in PROBES or is_choosy
        return (
            (found is sound[0] and trial.runs.data.failures >= _MANY)
            or scheme == AGEING_FROM_ANY_AGE
            or (is_named and scheme.repair == lead)
        )

    untried = [each for each in sound if each.scheme.differing not in trial.fits and could_win(each)]
    return [each.scheme.differing for each in untried if _seem_unlike(each.process, trial.runs)]


def _drift_score(trial: Trial) -> float:
    """Of the score test for a trend in calendar time; 0 where it shows none."""
    runs, renewal = trial.runs, trial.fits.get(RENEWAL.differing)
    if not (runs.has_repairs and renewal and renewal.fit.distribution):
        return 0.0
    expected = renewal.process.residuals(runs)
    time = runs.started - runs.started @ expected / expected.sum()
    score = float(time @ (runs.failed - expected) / np.sqrt(time**2 @ expected))
    return score if score**2 > 2 * _CLOSE else 0.0


def _age_follows_calendar(runs: Runs) -> bool:
    return bool(np.corrcoef(runs.started, starting_ages("minimal", 1.0, runs))[0, 1] > _IN_STEP)


def _seem_unlike(process: Process, runs: Runs) -> bool:
    """By a lenient score test: whether the positions' counts scatter more than they should."""
    present = process.present(runs)
    excess = (present.failures - present.expected) ** 2 - present.failures
    return bool(excess.sum() > np.sqrt(2 * (present.expected**2).sum()) / 2)


def fit_missing(trials: Sequence[Trial], wanted: Callable[[Trial], Iterable[Scheme]]) -> None:
    batches: Mapping[Scheme, list[Trial]] = defaultdict(list)
    for trial in trials:
        for scheme in wanted(trial):
            if scheme not in trial.fits:
                batches[scheme].append(trial)
    for scheme, batch in batches.items():
        model, logs = find_model(scheme.hazard), [trial.runs for trial in batch]
        if scheme.unlike:
            starts = [[{**trial.fits[scheme.alike].fit.params, "spread": _spread_seen(trial)}] for trial in batch]
            fits = Fitter(likelihood_of(scheme, logs)).fits(model, starts=starts)
        elif scheme.drifting:
            fits = Fitter(likelihood_of(scheme, logs)).fits(model)
        else:
            lives = [virtual_lives(runs, scheme.repair) if runs.is_log else runs.data for runs in logs]
            fits = Fitter(lives).fits(model)
        _keep(batch, scheme, fits)


def _spread_seen(trial: Trial) -> float:
    return trial.fits[RENEWAL.differing].fit.params["spread"] or SPREAD.starts[0]


def _keep(trials: Sequence[Trial], scheme: Scheme, fits: Sequence[Fit]) -> None:
    for trial, fit in zip(trials, fits):
        trial.fits[scheme] = ProcessFit(scheme, fit, trial.runs.starts)
