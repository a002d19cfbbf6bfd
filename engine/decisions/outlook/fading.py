"""Rates that forget: each failure and each day counts for less the longer ago it was, or once the rate has stepped."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse, special

from engine.base import formatting
from engine.base.arrays import Floats
from engine.decisions.outlook.past import Past

_HALVINGS = 5
_BINS = 128  # of the log's span
_PRIOR_FAILURES = 0.5  # Jeffreys's
_TINY = np.finfo(float).tiny


class Rates(NamedTuple):
    """By way of forgetting."""

    of_positions: Floats
    failures: Floats  # how many the total is worth, for its own uncertainty


class Memories:
    """A log in bins of time. A way of forgetting is a weight for each bin.

    Without a calendar nothing is forgotten: records often end at a failure, so their last stretch would seem the worst.
    """

    def __init__(self, past: Past, cuts: Sequence[float] | Floats = ()) -> None:
        self._half_lives, self._unit = past.span / 2.0 ** np.arange(1, _HALVINGS + 1), past.runs.data.unit
        self._ways = None if past.origin is not None or past.runs.positions == 1 else 1
        self._edges = edges = np.union1d(np.linspace(-past.span, 0, _BINS + 1), cuts)
        position, shape = past.runs.position, (past.runs.positions, len(edges))
        bins = np.clip(np.searchsorted(edges, past.end[past.failed]) - 1, 0, None)
        self._failures = sparse.csr_array((np.ones(len(bins)), (position[past.failed], bins)), shape)[:, :-1]
        # Times the weighted time up to each edge, this gives each position's: its ends' less its starts'.
        place = np.interp(np.append(past.end, past.start), edges, np.arange(len(edges)))
        below, sign = np.minimum(place.astype(int), len(edges) - 2), np.repeat([1, -1], len(position))
        shares = np.append(sign * (below + 1 - place), sign * (place - below))
        self._ends = sparse.csr_array((shares, (np.tile(position, 4), np.append(below, below + 1))), shape)
        watched = np.maximum(-np.cumsum(self._ends.sum(axis=0))[:-1], 0.0) * np.diff(edges)
        self._totals = np.array([self._failures.sum(axis=0), watched])

    @property
    def names(self) -> list[str]:
        fading = (f"a rate with a half-life of {formatting.age(each, self._unit, 2)}" for each in self._half_lives)
        return ["the whole log's rate", "the rate since its last step", *fading][: self._ways]

    def rates(self, now: float) -> Rates:
        """Each position's own, drawn towards the fleet's as far as their differences could be chance."""
        known, middles = 1.0 * (self._edges[1:] <= now), (self._edges[1:] + self._edges[:-1]) / 2
        faded = 2.0 ** (np.minimum(middles - now, 0) / self._half_lives[:, None])
        ways = np.vstack([np.ones(len(known)), _since_step(*self._totals * known), faded])[: self._ways]
        weights = ways.T * known[:, None]
        time = np.cumsum(np.vstack([np.zeros(weights.shape[1]), weights * np.diff(self._edges)[:, None]]), axis=0)
        failures, exposure = self._failures @ weights, np.maximum(self._ends @ time, 0.0)
        total, noise = failures.sum(axis=0) + _PRIOR_FAILURES, self._totals[0] @ weights**2
        expected = exposure * total / np.maximum(exposure.sum(axis=0), _TINY)
        excess = np.maximum(((failures - expected) ** 2).sum(axis=0) - noise, 0.0)
        spread = excess / np.maximum((expected**2).sum(axis=0), _TINY)
        own = (1 + spread * failures) / (1 + spread * expected)
        rates = own * total / np.maximum((own * exposure).sum(axis=0), 1e-12 * (now - self._edges[0]))
        return Rates(rates.T, total**2 / np.maximum(noise, total / 2))


def _since_step(failures: Floats, exposure: Floats) -> Floats:
    """For each bin, the chance that the rate has not stepped since. A step is as likely as none, and at any time."""
    if not failures.any() or not exposure.any():
        return np.ones(len(failures))
    counts = np.cumsum(np.append(0.0, failures)) / _scatter(failures, exposure)
    shares = np.cumsum(np.append(0.0, exposure)) / exposure.sum()

    def evidence(count: Floats, share: Floats) -> Floats:
        """Of a rate whose prior is exponential about the whole's."""
        return np.asarray(special.gammaln(1 + count) - (1 + count) * np.log1p(share * counts[-1]))

    prior = np.log(np.append(1.0, np.diff(shares)) + _TINY)
    return np.cumsum(
        special.softmax((prior + evidence(counts, shares) + evidence(counts[-1] - counts, 1 - shares))[:-1])
    )


def _scatter(failures: Floats, exposure: Floats) -> float:
    """The variance over Poisson's, from how neighbouring stretches share their failures. A step hardly shows."""
    reached = np.cumsum(exposure) / exposure.sum()
    stretch = np.minimum((reached * 24).astype(int), 23)
    counts, times = np.bincount(stretch, failures), np.bincount(stretch, exposure)
    counts, times = counts[times > 0], times[times > 0]
    both, share = counts[1:] + counts[:-1], times[1:] / (times[1:] + times[:-1])
    variance = both * share * (1 - share)
    seen = variance > 0
    return max(float(np.mean((counts[1:] - both * share)[seen] ** 2 / variance[seen])), 1.0) if seen.any() else 1.0
