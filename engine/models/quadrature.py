"""Adaptive Gauss-Legendre quadrature of many panels at once, in logarithms."""

from collections.abc import Callable

import numpy as np

from engine.base.arrays import Floats

NODES, WEIGHTS = np.polynomial.legendre.leggauss(8)
TOLERANCE = 1e-10
MOST_HALVINGS = 14


def log_panel_integrals(
    log_integrand: Callable[[Floats], Floats], knots: Floats, part_of: Callable[[Floats], Floats]
) -> Floats:
    """ln of the integral between each pair of neighbouring knots.

    From rough values of them, `part_of` gives the least sum that each will be added into. It is accurate beside that.
    """

    def rule(low: Floats, high: Floats) -> Floats:
        half = (high - low) / 2
        logs = log_integrand((low + half + half * NODES[:, None]).ravel()).reshape(len(NODES), -1)
        peak = np.clip(logs.max(axis=0), -1e300, 1e300)
        integrals: Floats = peak + np.log(half * (WEIGHTS @ np.exp(logs - peak)))
        return integrals

    low, high, owner = knots[:-1], knots[1:], np.arange(len(knots) - 1)
    totals = np.full(len(owner), -np.inf)
    whole = rule(low, high)
    scale = part_of(whole)
    for halving in range(MOST_HALVINGS):
        middle = (low + high) / 2
        low, high = np.concatenate([low, middle]), np.concatenate([middle, high])
        halves = rule(low, high)
        refined = np.logaddexp(*halves.reshape(2, -1))
        error = np.abs(np.expm1(whole - refined)) * np.exp(np.minimum(refined - scale[owner], 0))
        # A logarithm of size L is itself only good to L × 1e-16, and a rough integrand must not split for ever.
        again = (error > TOLERANCE + 1e-14 * np.abs(refined)) & (halving < MOST_HALVINGS - 1)
        again &= again.sum() < 4 * len(knots)
        np.logaddexp.at(totals, owner[~again], refined[~again])
        if not again.any():
            break
        both = np.concatenate([again, again])
        low, high, whole, owner = low[both], high[both], halves[both], np.concatenate([owner, owner])[both]
    return totals
