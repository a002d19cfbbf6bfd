"""The bias of maximum likelihood to order 1/n (Cox and Snell, 1968), for any smooth model and any suspensions.

Bartlett's identity turns their third derivatives into moments of the score U and the Hessian J of one unit:
bias = −½ K⁻¹ Σ E[U (U'K⁻¹U + tr K⁻¹J)], where K = Σ E[UU']. The expectations are sums over weighted outcomes.
"""

import numpy as np

from engine.base.arrays import Floats
from engine.data.lifedata import LifeData
from engine.fitting.criteria.likelihood import row_logliks
from engine.fitting.derivatives import around, differentiate, steps_for
from engine.fitting.diagnosis import linked_parameters
from engine.fitting.fit import Fit
from engine.fitting.optimum import Optimum
from engine.models.distribution import Distribution
from engine.models.form import Ages
from engine.simulation.batches import unlinked
from engine.simulation.nodes import tanh_sinh
from engine.simulation.resampling import cum_hazard_by
from engine.simulation.watch import Watch

WATCHES = 64  # how many units stand for all
_NODES, _WEIGHTS = tanh_sinh(65)


def is_regular(fit: Fit, data: LifeData) -> bool:
    """Whether the expansion holds: the support must not move with the parameters, nor the hazard have a corner."""
    form = fit.model.form
    return fit.method == "mle" and not (form.has_moving_end or form.whole_line or form.kinked or data.has_intervals)


@np.errstate(all="ignore")
def cox_snell(fit: Fit, optimum: Optimum, life: Distribution, data: LifeData) -> tuple[Floats, Floats]:
    """The bias and the standard deviation of the estimates; NaN if they cannot be found.

    Each has a row for the parameters, and one for their links.
    """
    outcomes, weights = _outcomes(life, data)
    steps = steps_for(optimum.information[None], np.array([10.0 + 5 * data.failures]))
    points, frame = around(optimum.z[None], steps)[0], Ages.of(optimum.anchors)
    logliks = row_logliks(fit.model.form, optimum.space.expand(points, frame), frame, outcomes)
    scores, hessians = differentiate(logliks.T, steps[0])
    weighted = scores.T * weights
    try:
        covariance = np.linalg.inv(weighted @ scores)
    except np.linalg.LinAlgError:
        covariance = np.full_like(optimum.information, np.nan)
    bend = np.vecdot(scores @ covariance, scores) + (hessians * covariance).sum(axis=(1, 2))
    bias = -covariance @ weighted @ bend / 2

    # That is the coordinates' bias. A parameter is a curved function of them, which adds its own.
    linked = linked_parameters(fit.model, optimum, points).T
    slopes, curvatures = differentiate(np.array([unlinked(fit.model, linked), linked]), steps[0])
    return slopes @ bias + (curvatures * covariance).sum(axis=(2, 3)) / 2, np.vecdot(slopes @ covariance, slopes) ** 0.5


def _outcomes(life: Distribution, data: LifeData) -> tuple[LifeData, Floats]:
    """What could have happened to the data's units, and how many of them would be expected to do each."""
    entry, end, units = _watches(life, data)
    chance = _chance(life, entry, end)
    ages = life.age_at(cum_hazard_by(life, entry)[:, None] - np.log1p(-chance[:, None] * _NODES))
    ages = np.clip(ages, np.maximum(entry, 1e-300)[:, None], 1e300).ravel()
    lower = np.append(ages, np.minimum(end, 1e300))
    upper = np.append(ages, np.full(len(end), np.inf))
    weights = np.append(np.outer(units * chance, _WEIGHTS), units * (1 - chance))
    kept = weights > 0
    return LifeData(lower[kept], upper[kept], np.append(np.repeat(entry, len(_NODES)), entry)[kept]), weights[kept]


def _watches(life: Distribution, data: LifeData) -> tuple[Floats, Floats, Floats]:
    """A few entry ages and ends, with how many units each stands for. Those likeliest to fail are picked most."""
    watch = Watch(data)
    # Each failed unit's unknown end is taken at evenly spaced quantiles of its distribution.
    levels = -np.log1p(-(np.arange(8) + 0.5) / 8)
    ends = np.where(data.is_suspended[:, None], data.lower[:, None], watch.end_after(watch.last_seen[:, None], levels))
    pairs, place = np.unique(
        np.column_stack([np.repeat(data.entry, 8), ends.ravel()]).view(complex), return_inverse=True
    )
    units = np.bincount(place.ravel(), np.repeat(data.count, 8)) / 8
    if len(pairs) <= WATCHES:
        return pairs.real, pairs.imag, units
    chance = _chance(life, pairs.real, pairs.imag)
    expected = (units * chance).cumsum()
    picked = np.searchsorted(expected, (np.arange(WATCHES) + 0.5) / WATCHES * expected[-1])
    return pairs.real[picked], pairs.imag[picked], expected[-1] / WATCHES / chance[picked]


def _chance(life: Distribution, entry: Floats, end: Floats) -> Floats:
    chance: Floats = -np.expm1(cum_hazard_by(life, entry) - cum_hazard_by(life, end))
    return chance
