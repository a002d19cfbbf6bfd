"""Tries each way of looking ahead on the log's own past, to weigh them and to see how wide an interval must be."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from engine.base.arrays import Floats
from engine.base.progress import checkpoint
from engine.decisions.grounds.basis import Basis
from engine.decisions.outlook.fading import Memories
from engine.decisions.outlook.past import Past
from engine.decisions.outlook.replay import replayed

_MOST_CUTS = 24
_FEWEST_FAILURES = 5  # before a cut
_FEWEST_SPANS = 4  # in the log; a longer horizon is tested over a shorter span
_PROCESS_PRIOR = 0.5
_MOST_DRIFT = 2.0  # beyond it a negative binomial piles up at 0, and its interval narrows again
_HALF_LIFE = 8  # of a test, in those that follow it without overlap


@dataclass(frozen=True, eq=False)
class Trials:
    """By cut, the oldest first. The candidates are the process, and then the fading rates."""

    cuts: Floats
    span: float
    forecasts: Floats  # by cut and candidate
    worth: Floats  # the failures that each rests on
    actual: Floats
    before: Floats  # in the span before the cut: the planner's guess
    prior: Floats  # of the candidates

    def counted_at(self, now: float) -> Floats:
        """How much each test counts: nothing until it has ended, less if the next overlaps it, and less with time."""
        step = float(np.diff(self.cuts).mean()) if len(self.cuts) > 1 else self.span
        ago = (now - self.cuts - self.span) / max(step, self.span)
        return np.asarray((ago > -1e-9) * min(step / self.span, 1.0) * 0.5 ** (np.maximum(ago, 0) / _HALF_LIFE))

    def weights(self, now: float) -> Floats:
        """By the Poisson deviance of the tests that had ended by then, over the best candidate's scatter."""
        if not (counted := self.counted_at(now)).any():
            return self.prior
        deviance = 2 * counted @ special.kl_div(self.actual[:, None], np.maximum(self.forecasts, 1e-9))
        scatter = max(deviance[self.prior > 0].min() / counted.sum(), 1.0)
        with np.errstate(divide="ignore"):
            return np.asarray(special.softmax(np.log(self.prior) - deviance / scatter / 2))

    @cached_property
    def blended(self) -> tuple[Floats, Floats]:
        """The mean and variance that each cut would have been given from its own past, before any widening."""
        weights = np.array([self.weights(cut) for cut in self.cuts.tolist()]).reshape(self.forecasts.shape)
        return mixed(weights.T, self.forecasts.T, (self.forecasts + self.forecasts**2 / self.worth).T)

    def drift(self, now: float) -> float:
        """The variance beyond chance that the tests up to then showed, as a share of the mean's square.

        An excess of about one standard error is let pass, or a steady rate would be widened half the time.
        """
        if not (counted := self.counted_at(now)).any():
            return 0.0
        (mean, variance), tests = self.blended, counted.sum()
        excess = counted @ ((self.actual - mean) ** 2 / variance) - tests - math.sqrt(tests)
        return float(min(max(excess, 0.0) / (counted @ (mean**2 / variance)), _MOST_DRIFT))


def mixed(weights: Floats, means: Floats, variances: Floats) -> tuple[Floats, Floats]:
    """The moments of a mixture along the first axis."""
    mean = (weights * means).sum(axis=0)
    return mean, (weights * (variances + (means - mean) ** 2)).sum(axis=0)


def cuts_of(past: Past, horizon: float) -> tuple[Floats, float]:
    """The times from which the outlook is tried, and how far ahead."""
    span, failed_at = min(horizon, past.span / _FEWEST_SPANS), np.sort(past.end[past.failed])
    earliest = max(span - past.span, failed_at[_FEWEST_FAILURES - 1]) if len(failed_at) >= _FEWEST_FAILURES else 0.0
    step = max(span / 2, (-span - earliest) / (_MOST_CUTS - 1))
    cuts = -span - step * np.arange(max(math.floor((-span - earliest) / step + 1 + 1e-9), 0))[::-1]
    return cuts[[past.running_through(cut, span).any() for cut in cuts.tolist()]], span


def run_trials(
    basis: Basis | None, past: Past, memories: Memories, cuts: Floats, span: float, random: np.random.Generator
) -> Trials:
    """Without a `basis`, the process is no candidate."""
    rates, tested = len(memories.names), np.array([past.running_through(cut, span) for cut in cuts.tolist()])
    (forecasts, worth), counts = np.zeros((2, len(cuts), 1 + rates)), np.zeros((2, len(cuts)))
    for place, (cut, positions) in enumerate(zip(cuts.tolist(), tested)):
        checkpoint()
        found = memories.rates(cut)
        forecasts[place, 1:], worth[place, 1:] = found.of_positions @ positions * span, found.failures
        counts[:, place] = [past.failures(start, start + span) @ positions for start in (cut, cut - span)]
    worth[:, 0], share = worth[:, 1], _PROCESS_PRIOR * (basis is not None)
    if basis and len(cuts):
        by_process = replayed(basis, past, cuts, tested, span, random)
        forecasts[:, 0], share = (0.0, 0.0) if by_process is None else (by_process, share)
    prior = np.append(share, np.full(rates, (1 - share) / rates))
    return Trials(cuts, span, forecasts, worth, counts[0], counts[1], prior)
