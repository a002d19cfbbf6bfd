"""A count known by its mean and variance: negative binomial, or binomial where it is steadier than Poisson's."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from engine.base.arrays import Floats, Ints


def count_quantile(mean: ArrayLike, variance: ArrayLike, share: ArrayLike) -> Ints:
    """The least count that is not exceeded with at least that chance."""
    mean, variance, share = (np.array(each, float) for each in np.broadcast_arrays(mean, variance, share))
    mean = np.maximum(mean, 1e-12)
    variance = np.maximum(variance, 1e-6 * mean)
    # Cantelli's inequality brackets it, and one more allows for a binomial's rounding.
    low, high = np.full(mean.shape, -1.0), np.ceil(mean + np.sqrt(variance * share / (1 - share))) + 1
    for _ in range(int(np.log2(high.max(initial=1) + 1)) + 1):
        middle = np.ceil((low + high) / 2)
        enough = _at_most(middle, mean, variance) >= share
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return np.asarray(high, dtype=np.int64)


def prediction_interval(mean: ArrayLike, variance: ArrayLike, confidence: float) -> tuple[Ints, Ints]:
    return count_quantile(mean, variance, (1 - confidence) / 2), count_quantile(mean, variance, (1 + confidence) / 2)


@np.errstate(all="ignore")
def _at_most(count: Floats, mean: Floats, variance: Floats) -> Floats:
    ratio = np.maximum(variance / mean, 1 + 1e-6)
    scattered = special.betainc(mean / (ratio - 1), count + 1, 1 / ratio)
    trials = np.maximum(np.round(mean**2 / (mean - variance)), np.ceil(mean))
    steady = np.where(count >= trials, 1.0, special.betainc(trials - count, count + 1, 1 - mean / trials))
    return np.asarray(np.where(variance < mean * (1 - 1e-6), steady, scattered))
