"""Lives that the failures are too few to fit, and so too few to rule out. They are drawn with no fit at all."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import special

from engine.base.arrays import Floats
from engine.repairs.runs import Runs

_TRIED = 1000  # bathtubs
_MOST_RUNS = 2000
_EARLY_SHAPES, _WEAR_SHAPES = (0.3, 1.0), (2.0, 8.0)
_WEAR_SPREAD = 1.5  # of ln(wear's H over early failures') at the oldest age, about a mean of 1


class Unfitted(NamedTuple):
    """For each draw, H is the sum of its parts' amounts × (age / `age`) to the power of their shapes."""

    age: float
    amounts: Floats
    shapes: Floats

    def cum_hazards(self, ages: Floats) -> Floats:
        return np.asarray((self.amounts[:, :, None] * (ages / self.age) ** self.shapes[:, :, None]).sum(axis=1))


def constant_rates(failures: float, exposure: float, count: int) -> Unfitted:
    """As uncertain as a gamma law of that shape leaves them."""
    amounts = special.gammaincinv(failures, (np.arange(count) + 0.5) / count)
    amounts = np.random.default_rng(0).permutation(amounts * failures / amounts.mean())
    return Unfitted(exposure, amounts[:, None], np.ones((count, 1)))


def bathtubs(runs: Runs, odds: float, count: int, random: np.random.Generator) -> Unfitted | None:
    """Their share of `count` draws, where `odds` are theirs if the data favour them no more than a constant rate.

    A bathtub's early failures and wear-out pass for a constant rate in a small sample, and ignoring that risks the
    wear-out. Its likelihood is averaged over a broad prior; its level, like the constant's, integrates out.
    """
    data, failures = runs.data, runs.data.failures
    if len(runs) > _MOST_RUNS or data.has_intervals:
        return None
    (least, most), spans = _WEAR_SHAPES, random.random(_TRIED)
    shapes = np.column_stack([random.uniform(*_EARLY_SHAPES, _TRIED), least * (most / least) ** spans])
    parts = np.column_stack([np.ones(_TRIED), np.exp(random.normal(1, _WEAR_SPREAD, _TRIED))])
    end, entry, tried = runs.length / data.oldest, data.entry / data.oldest, Unfitted(1.0, parts, shapes)
    exposures = tried.cum_hazards(end) @ data.count - tried.cum_hazards(entry[entry > 0]) @ data.count[entry > 0]
    hazards = Unfitted(1.0, parts * shapes, shapes - 1).cum_hazards(end[runs.failed])
    gains = np.log(hazards) @ data.count[runs.failed] - failures * np.log(exposures / ((end - entry) @ data.count))
    share = special.expit(np.log(odds) + special.logsumexp(gains) - np.log(_TRIED))
    if not (drawn := min(round(share * count), count - 1)):
        return None
    picks = np.searchsorted(np.cumsum(special.softmax(gains)), (np.arange(drawn) + 0.5) / drawn)
    levels = random.gamma(failures, size=drawn) / exposures[picks]
    return Unfitted(data.oldest, parts[picks] * levels[:, None], shapes[picks])
