"""The processes that might have made a log, each with its share of the evidence."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from engine.repairs.fitting.candidates import AGEING_FROM_ANY_AGE, ProcessFit, Trial
from engine.repairs.process import Process
from engine.repairs.recording.allowances import Allowed
from engine.repairs.repair import FIXED_Q
from engine.repairs.runs import Runs
from engine.repairs.schemes import CONSTANT, POWER_LAW, RENEWAL, STANDARD, TREND, Scheme
from engine.repairs.weighing.patterns import Pattern, pattern_shares

# Before the data are seen. All other hazards share one weight, so ticking more models gives chance no more tries.
PRIORS = {CONSTANT: 0.3, RENEWAL: 0.3, POWER_LAW: 0.2, Scheme("kijima1"): 0.04, Scheme("kijima2"): 0.04}
PRIORS |= {TREND: 0.06, AGEING_FROM_ANY_AGE: 0.1}
OTHER_HAZARDS = 0.12
NEGLIGIBLE = 5e-3
SIGNIFICANCE = 0.05
_FEWEST_COUNTED = math.e**2  # failures in the penalty, so that it is never milder than Akaike's
_UNSOUND = ("spike", "narrow-part")  # as warnings


@dataclass(frozen=True, eq=False)
class Candidate:
    found: ProcessFit
    weight: float
    shares: Mapping[Pattern, float]  # of the patterns, within its own uncertainty; empty if it has next to no weight

    @property
    def id(self) -> str:
        return self.found.scheme.id

    @property
    def name(self) -> str:
        return self.found.scheme.name

    @property
    def process(self) -> Process:
        return self.found.process

    @property
    def pattern(self) -> Pattern | None:
        """Of its best fit."""
        return next(iter(self.shares), None)


@dataclass(frozen=True, eq=False)
class Evidence:
    allowed: Allowed
    candidates: tuple[Candidate, ...]  # the heaviest first
    fits: Mapping[Scheme, ProcessFit]  # those that are no candidates too
    fitted: Runs  # of a huge log, only some

    @property
    def runs(self) -> Runs:
        """With follow-up orders merged and silent assets ended."""
        return self.allowed.runs

    @property
    def as_read(self) -> Runs:
        return self.allowed.record.runs

    @property
    def follow_up_window(self) -> float:
        return self.allowed.window

    @property
    def silent(self) -> tuple[str, ...]:
        return self.allowed.silent

    @property
    def best(self) -> Process:
        return self.candidates[0].process

    @cached_property
    def chances(self) -> dict[Pattern, float]:
        """The likeliest first."""
        return _chances(self.candidates)

    @cached_property
    def plain_chances(self) -> dict[Pattern, float]:
        """By Occam's razor: without the candidates that a simpler one outweighs."""
        sizes = [each.found.fit.free_parameters for each in self.candidates]
        return _chances([each for place, each in enumerate(self.candidates) if sizes[place] <= min(sizes[: place + 1])])

    @property
    def p_alike(self) -> float:
        """Of the likelihood-ratio test of no spread in the best process, halved since that lies on a boundary."""
        scheme = self.candidates[0].found.scheme
        if scheme.alike not in self.fits or scheme.differing not in self.fits:
            return 1.0
        gain = self.fits[scheme.differing].loglik - self.fits[scheme.alike].loglik
        return float(special.chdtrc(1, 2 * gain) / 2) if gain > 0 else 1.0

    @property
    def assets_differ(self) -> bool:
        return self.p_alike < SIGNIFICANCE

    def draws(self, count: int, random: np.random.Generator) -> list[Process]:
        """Equally likely processes: the candidates by weight, each with parameters as uncertain as its fit's."""
        reached = np.cumsum([each.weight for each in self.candidates])
        picks = np.searchsorted(reached, (np.arange(count) + 0.5) / count * reached[-1])
        drawn = []
        for place, times in Counter(picks.tolist()).items():
            found = self.candidates[place].found
            if (optimum := found.fit.optimum) is None:
                drawn += [found.process] * times
                continue
            # Opposite pairs keep a few draws centred on the fit.
            normals = random.standard_normal((times // 2, len(optimum.z)))
            normals = np.vstack([normals, -normals, np.zeros((times % 2, len(optimum.z)))])
            drawn += map(found.at, found.scattered(normals))
        return [drawn[place] for place in random.permutation(count)]


def weighed(allowed: Allowed, trial: Trial) -> Evidence | None:
    """By Schwarz's criterion, with the number of failures as the size of the sample."""
    found = list(_distinct(trial))
    if not found:
        return None
    others = len({each.scheme.hazard for each in found if each.scheme.alike not in PRIORS})
    priors = np.array([PRIORS.get(each.scheme.alike) or OTHER_HAZARDS / others for each in found])
    penalty = math.log(max(trial.runs.data.failures, _FEWEST_COUNTED)) / 2
    weights = special.softmax(np.log(priors) + [each.loglik - penalty * each.fit.free_parameters for each in found])
    candidates = (
        Candidate(each, weight, pattern_shares(each, trial.runs) if weight > NEGLIGIBLE else {})
        for weight, each in sorted(zip(weights.tolist(), found), key=lambda pair: -pair[0])
    )
    return Evidence(allowed, tuple(candidates), trial.fits, trial.runs)


def assumed(allowed: Allowed, found: ProcessFit) -> Evidence:
    """Where the user has fixed parameters, and so chosen the process."""
    return Evidence(
        allowed, (Candidate(found, 1.0, pattern_shares(found, allowed.runs)),), {found.scheme: found}, allowed.runs
    )


def _distinct(trial: Trial) -> Iterable[ProcessFit]:
    """The fits that are sound, and are not another one again."""
    seen = set()
    for scheme, found in trial.fits.items():
        fit, optimum = found.fit, found.fit.optimum
        if fit.loglik is None or optimum is None or optimum.path or optimum.space.fixed != fit.fixed:
            continue
        if scheme not in STANDARD and (
            not trial.affords(scheme) or any(note.warning and note.code in _UNSOUND for note in fit.notes)
        ):
            continue
        if scheme.repair not in FIXED_Q and not trial.affords(scheme):  # q would line up a few failures on a spike
            continue
        # A runaway Weibull still speaks against a constant rate, if that is all that there is.
        if fit.status != "ok" and (scheme != RENEWAL or not trial.affords(scheme)):
            continue
        if (scheme.unlike or scheme.repair != "renewal") and not trial.runs.has_repairs:
            continue
        if (key := replace(scheme, hazard=fit.model.original)) not in seen:
            seen.add(key)
            yield found


def _chances(candidates: Sequence[Candidate]) -> dict[Pattern, float]:
    totals: dict[Pattern, float] = {}
    for each in candidates:
        for pattern, share in each.shares.items():
            totals[pattern] = totals.get(pattern, 0.0) + each.weight * share
    whole = sum(totals.values())
    return {pattern: totals[pattern] / whole for pattern in sorted(totals, key=lambda pattern: -totals[pattern])}
