"""What a repair does to the virtual age, which is the age at which the hazard is read."""

from typing import Literal

import numpy as np

from engine.base.arrays import Floats, Mask
from engine.repairs.runs import Runs

Repair = Literal["renewal", "minimal", "kijima1", "kijima2"]

FIXED_Q: dict[Repair, float] = {"renewal": 0.0, "minimal": 1.0}


def age_after(repair: Repair, q: Floats | float, began: Floats, failed: Floats) -> Floats:
    """The virtual age once a run from `began` to `failed` is repaired. q is 0 for a renewal, and 1 if minimal."""
    return q * failed if repair == "kijima2" else began + q * (failed - began)


def wear_before(runs: Runs) -> Floats:
    """The time that each run's position ran since the run before it began, unless it was renewed meanwhile."""
    return np.asarray(np.roll(runs.length, 1) * ~runs.fresh + runs.unseen)


def starting_ages(repair: Repair, q: float, runs: Runs) -> Floats:
    """The virtual age at which each run began."""
    if not q:
        return np.zeros(len(runs))
    return q * carried(wear_before(runs), ~runs.fresh, q if repair == "kijima2" else 1.0)


def carried(wear: Floats, follows: Mask, kept: Floats | float) -> Floats:
    """Along the last axis, each run's `wear` plus `kept` times the result for the run that it follows."""
    # Composing the steps in pairs takes only log₂ of the longest chain in rounds.
    total, linked, reach = wear + 0 * kept, follows.copy(), 1
    while linked.any():
        total[..., reach:] += kept * (linked[..., reach:] * total[..., :-reach])
        linked[..., reach:] = linked[..., reach:] & linked[..., :-reach]
        kept, reach = kept * kept, 2 * reach
    return total
