"""Which assets fail more often than their fleet, beyond chance."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from engine.base.arrays import Floats, Mask

FALSE_ALARMS = 0.05  # the share of fleets of like assets in which any asset may be named
_LEAST_SPREAD = 0.1  # or one bad asset among thousands of like ones would be shrunk out of sight


@dataclass(frozen=True, eq=False)
class Standouts:
    """Each array has an entry for each asset."""

    expected: Floats  # failures, at the fleet's rate
    ratio: Floats  # its rate over the fleet's, shrunk towards 1
    is_bad: Mask


def find_standouts(failures: Floats, exposure: Floats, clustering: float = 1.0) -> Standouts:
    """By gamma-Poisson shrinkage, with Bonferroni's allowance for the number of assets.

    `clustering` is the variance of one asset's count over its mean: failures that come in bursts are less evidence.
    """
    watched = exposure > 0
    expected = exposure * (failures[watched].sum() / (exposure.sum() or 1))
    seen, due = np.where(watched, failures, 0) / clustering, expected / clustering
    spread = max((((seen - due) ** 2).sum() - due.sum()) / ((due**2).sum() or 1), _LEAST_SPREAD)
    shape, rate = seen + 1 / spread, due + 1 / spread
    no_worse = special.gammainc(shape, rate)
    return Standouts(expected, shape / rate, no_worse * watched.sum() < FALSE_ALARMS * watched)
