"""Rates that forget: each failure and each day counts for less the longer ago it was."""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats
from engine.decisions.outlook.past import Past

_HALVINGS = 6
_PRIOR_FAILURES = 0.5  # Jeffreys's


class Rates(NamedTuple):
    """By half-life."""

    of_positions: Floats
    failures: Floats  # how many the total is worth, for its own uncertainty


def half_lives(past: Past) -> Floats:
    """The first never forgets."""
    return np.append(np.inf, past.span / 2.0 ** np.arange(1, _HALVINGS + 1))


def fading_rates(past: Past, now: float) -> Rates:
    """Each position's own, drawn towards the fleet's as far as their differences could be chance."""
    rates, worth = [], []
    start, end, failed = np.minimum(past.start - now, 0), np.minimum(past.end - now, 0), past.failed & (past.end <= now)
    for half_life in half_lives(past).tolist():
        decay = np.log(2) / half_life
        left = np.exp(decay * end)
        exposure = past.by_position(left * -np.expm1(decay * (start - end)) / decay if decay else end - start)
        failures = past.by_position(left * failed)
        total = failures.sum() + _PRIOR_FAILURES * (not failed.any() or bool(decay))
        fleet = total / max(exposure.sum(), np.finfo(float).tiny)
        expected, noise = fleet * exposure, float((left * left) @ failed)
        spread = max(((failures - expected) ** 2).sum() - noise, 0.0) / max(expected @ expected, np.finfo(float).tiny)
        own = (1 + spread * failures) / (1 + spread * expected)
        rates.append(own * total / max(own @ exposure, np.finfo(float).tiny))
        worth.append(total**2 / max(noise, total / 2))
    return Rates(np.array(rates), np.array(worth))
