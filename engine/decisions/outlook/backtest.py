"""Tries each way of looking ahead on the log's own past, to weigh them and to see how wide an interval must be."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from engine.base.arrays import Floats, Mask
from engine.base.progress import checkpoint
from engine.decisions.basis import Basis
from engine.decisions.ensemble import Ensemble
from engine.decisions.outlook.fading import fading_rates, half_lives
from engine.decisions.outlook.futures import Starts, simulate
from engine.decisions.outlook.past import Past
from engine.decisions.outlook.replay import replayed
from engine.repairs.repair import starting_ages

_MOST_CUTS = 24
_FEWEST_FAILURES = 5  # before a cut
_FEWEST_SPANS = 4  # in the log; a longer horizon is tested over a shorter span
PROCESS_PRIOR = 0.5
TEMPER = 1.0
DOUBT = 1.0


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

    @cached_property
    def independence(self) -> float:
        """The share of a test that the next one does not repeat."""
        return min(float(np.diff(self.cuts).mean()) / self.span, 1.0) if len(self.cuts) > 1 else 1.0

    def known_at(self, now: float) -> Mask:
        return np.less_equal(self.cuts + self.span, now + 1e-9 * self.span)

    def weights(self, now: float) -> Floats:
        """By the Poisson deviance of the tests that had ended by then, over the best candidate's scatter."""
        known = self.known_at(now)
        if not known.any():
            return self.prior
        actual, forecasts = self.actual[known, None], np.maximum(self.forecasts[known], 1e-9)
        deviance = 2 * special.kl_div(actual, forecasts).sum(axis=0)
        scatter = max(deviance[self.prior > 0].min() / known.sum(), 1.0)
        with np.errstate(divide="ignore"):
            return np.asarray(special.softmax(np.log(self.prior) - TEMPER * self.independence * deviance / scatter / 2))

    @cached_property
    def blended(self) -> tuple[Floats, Floats]:
        """The mean and variance that each cut would have been given from its own past, before any widening."""
        weights = np.array([self.weights(cut) for cut in self.cuts.tolist()]).reshape(self.forecasts.shape)
        return mixed(weights.T, self.forecasts.T, (self.forecasts + self.forecasts**2 / self.worth).T)

    def drift(self, now: float) -> float:
        """The variance beyond chance that the tests up to then showed, as a share of the mean's square."""
        known = self.known_at(now)
        if not known.any():
            return 0.0
        (mean, variance), actual = (each[known] for each in self.blended), self.actual[known]
        chance = 1 + DOUBT / np.sqrt(max(known.sum() * self.independence, 1.0))
        return float(
            max(((actual - mean) ** 2 / variance).sum() - chance * known.sum(), 0.0) / (mean**2 / variance).sum()
        )


def mixed(weights: Floats, means: Floats, variances: Floats) -> tuple[Floats, Floats]:
    """The moments of a mixture along the first axis."""
    mean = (weights * means).sum(axis=0)
    return mean, (weights * (variances + (means - mean) ** 2)).sum(axis=0)


def run_trials(basis: Basis, past: Past, horizon: float, with_process: bool, random: np.random.Generator) -> Trials:
    span, failed_at = min(horizon, past.span / _FEWEST_SPANS), np.sort(past.end[past.failed])
    earliest = max(span - past.span, failed_at[_FEWEST_FAILURES - 1]) if len(failed_at) >= _FEWEST_FAILURES else 0.0
    step = max(span / 2, (-span - earliest) / (_MOST_CUTS - 1))
    cuts = -span - step * np.arange(max(int((-span - earliest) / step + 1 + 1e-9), 0) if span else 0)[::-1]
    # Only positions that were watched from the cut to the end of its span are tested.
    ends = past.end[past.runs.last]
    tested = np.array(
        [
            (past.by_position((past.start <= cut) & (past.end > cut)) > 0) & (ends >= cut + span * 0.9)
            for cut in cuts.tolist()
        ]
    )
    kept = [place for place, positions in enumerate(tested) if positions.any()]
    cuts, tested, rates = cuts[kept], tested[kept], len(half_lives(past))
    forecasts, worth, counts = (
        np.zeros((len(cuts), 1 + rates)),
        np.ones((len(cuts), 1 + rates)),
        np.zeros((2, len(cuts))),
    )
    for place, (cut, positions) in enumerate(zip(cuts.tolist(), tested)):
        checkpoint()
        found = fading_rates(past, cut)
        forecasts[place, 1:], worth[place, 1:] = found.of_positions @ positions * span, found.failures
        counts[:, place] = [past.failures(start, start + span) @ positions for start in (cut, cut - span)]
    worth[:, 0] = worth[:, 1]
    by_process = replayed(basis, past, cuts, tested, span, random) if with_process and len(cuts) else None
    share = PROCESS_PRIOR * (by_process is not None or (with_process and not len(cuts)))
    forecasts[:, 0] = 0.0 if by_process is None else by_process
    prior = np.append(share, np.full(rates, (1 - share) / rates))
    return Trials(cuts, span, forecasts, worth, counts[0], counts[1], prior)
