"""Averages over a distribution, as weighted sums over its quantiles."""

import numpy as np
from scipy import special

from engine.base.arrays import Floats
from engine.models.distribution import Distribution


def tanh_sinh(count: int) -> tuple[Floats, Floats]:
    """Shares between 0 and 1, and their weights. They crowd at both ends, where functions of age are singular."""
    steps = np.linspace(-2.2, 2.2, count)
    shares = special.expit(np.pi * np.sinh(steps))
    weights = np.cosh(steps) * shares * (1 - shares)
    return shares, weights / weights.sum()


_SHARES, _WEIGHTS = tanh_sinh(129)


def quick_mean(life: Distribution) -> float:
    """To about four digits, for thousands of refits. A long tail or a sharp bend gets the full calculation."""
    terms = life.ppf(_SHARES) * _WEIGHTS
    mean = float(terms.sum())
    doubt = abs(2 * terms[::2].sum() - mean) + 100 * abs(terms[-1])
    return mean if doubt < 1e-3 * mean else life.mean()
