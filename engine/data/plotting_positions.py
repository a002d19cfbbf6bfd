"""Where each failure stands on probability paper."""

from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.data.failure_masses import failure_masses, require_failures
from engine.data.lifedata import LifeData

MOST_POINTS = 200_000


@dataclass(frozen=True, eq=False)
class PlottingPositions:
    """In order of age. Every share lies strictly between 0 and 1."""

    ages: Floats
    shares: Floats  # the share failed by that age
    weights: Floats  # the failures that each point stands for
    rows: Ints  # a row of the lives that each point stands for
    method: str


def plotting_positions(data: LifeData) -> PlottingPositions:
    """One point for each failed unit, or for each interval's end.

    Beyond `MOST_POINTS` failures, the units of a row share fewer points of greater weight.
    """
    require_failures(data, "A probability plot")
    return _interval_positions(data) if data.has_intervals else _ranked_positions(data)


def _ranked_positions(data: LifeData) -> PlottingPositions:
    rows = np.flatnonzero(data.is_exact)
    rows = rows[np.argsort(data.lower[rows], kind="stable")]
    ages, count = data.lower[rows], data.count[rows]

    # Tied units fail one after another. Johnson's rank over n + 1 is one minus the product of at_risk / (at_risk + 1).
    drops = failure_masses(data)
    earlier = np.cumsum(count) - count
    at_risk = drops.at_risk[np.searchsorted(drops.ends, ages)] - (earlier - earlier[np.searchsorted(ages, ages)])
    log_steps = np.log1p(-count / (at_risk + 1))
    log_before = np.append(0.0, np.cumsum(log_steps)[:-1])

    points = np.ceil(count * min(1.0, MOST_POINTS / data.failures)).astype(int)
    owner = np.repeat(np.arange(len(rows)), points)
    weights = (count / points)[owner]
    place = np.arange(len(owner)) - (np.cumsum(points) - points)[owner]
    nth = (place + 0.5) * weights + 0.5
    shares = -np.expm1(log_before[owner] + np.log1p(-nth / (at_risk[owner] + 1)))

    if data.has_late_entry:
        method = "Herd-Johnson product-limit estimate"
        shares = np.minimum(shares, np.nextafter(1, 0))
    else:
        method = "Benard's median ranks" + (", with Johnson's adjustment for suspensions" if data.suspensions else "")
        shares = (shares * (data.units + 1) - 0.3) / (data.units + 0.4)
    return PlottingPositions(ages[owner], shares, weights, rows[owner], method)


def _interval_positions(data: LifeData) -> PlottingPositions:
    drops = failure_masses(data)
    shares = 1 - drops.reliability
    shown = (shares > 0) & (shares < 1)
    by_upper = np.argsort(data.upper, kind="stable")
    rows = by_upper[np.searchsorted(data.upper[by_upper], drops.ends[shown])]
    return PlottingPositions(drops.ends[shown], shares[shown], drops.failures[shown], rows, "Turnbull estimate")
