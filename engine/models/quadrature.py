"""Adaptive Gauss-Legendre quadrature of many panels at once, in logarithms."""

from collections.abc import Callable

import numpy as np

from engine.base.arrays import Floats, Ints

NODES, WEIGHTS = np.polynomial.legendre.leggauss(8)
TOLERANCE = 1e-10
MOST_HALVINGS = 14


def log_panel_integrals(
    log_integrand: Callable[[Floats, Ints], Floats], knots: Floats, part_of: Callable[[Floats], Floats]
) -> Floats:
    """ln of the integral between each pair of neighbouring knots. The integrand is told each panel's row of knots.

    From rough values of them, `part_of` gives the least sum that each will be added into. It is accurate beside that.
    """

    def rule(low: Floats, high: Floats, owner: Ints) -> Floats:
        half = (high - low) / 2
        logs = log_integrand((low + half)[:, None] + half[:, None] * NODES, owner // width).T.copy()
        peak = np.clip(logs.max(axis=0), -1e300, 1e300)
        integrals: Floats = peak + np.log(half * (WEIGHTS @ np.exp(logs - peak)))
        return integrals

    wide, width = np.diff(knots) > 0, knots.shape[1] - 1
    low, high, owner = knots[:, :-1][wide], knots[:, 1:][wide], np.flatnonzero(wide)
    rough, totals = np.full((2, wide.size), -np.inf)
    rough[owner] = whole = rule(low, high, owner)
    scale, most = part_of(rough.reshape(wide.shape)).ravel(), 4 * (1 + wide.sum(axis=1))
    for halving in range(MOST_HALVINGS):
        middle = (low + high) / 2
        low, high = np.concatenate([low, middle]), np.concatenate([middle, high])
        halves = rule(low, high, np.tile(owner, 2))
        refined = np.logaddexp(*halves.reshape(2, -1))
        error = np.abs(np.expm1(whole - refined)) * np.exp(np.minimum(refined - scale[owner], 0))
        # A logarithm of size L is itself only good to L × 1e-16, and a rough integrand must not split for ever.
        again = (error > TOLERANCE + 1e-14 * np.abs(refined)) & (halving < MOST_HALVINGS - 1)
        again &= (np.bincount(owner[again] // width, minlength=len(knots)) < most)[owner // width]
        np.logaddexp.at(totals, owner[~again], refined[~again])
        if not again.any():
            break
        both = np.concatenate([again, again])
        low, high, whole, owner = low[both], high[both], halves[both], np.concatenate([owner, owner])[both]
    return np.asarray(totals.reshape(wide.shape))
