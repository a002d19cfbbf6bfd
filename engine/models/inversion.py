"""Finds the age at which a cumulative hazard reaches a given value.

The unknown is y = ln(t - origin). It stays finite where t itself would overflow, and ln H is close to linear in it.
"""

import numpy as np

from engine.base.arrays import Floats
from engine.models.form import ANCHORS, Ages, Coordinates, Curve, Form

FARTHEST = 1e5


def curve_after(form: Form, x: Coordinates, frame: Ages, origin: Floats, y: Floats) -> Curve:
    """The curve at the ages origin + e^y."""
    ages = Ages(y)
    if origin.any():
        shifted = Ages.of(origin + ages.value)
        ages = Ages(np.where(shifted.value < np.inf, shifted.log, y), shifted.value)
    return curve_at(form, x, frame, ages)


def curve_at(form: Form, x: Coordinates, frame: Ages, ages: Ages) -> Curve:
    log_cum, log_hazard = (log[..., ANCHORS:] for log in form.curve(x, frame.followed_by(ages)))
    # Overflow within a form means an age beyond any survival.
    return Curve(np.fmin(log_cum, np.inf), np.fmin(log_hazard, np.inf))


def solve_log_age(
    form: Form,
    x: Coordinates,
    frame: Ages,
    log_cum: Floats,
    y: Floats,
    low: Floats | float = -FARTHEST,
    high: Floats | float = FARTHEST,
    tolerance: float = 1e-9,
) -> Floats:
    """Newton's method from `y`, kept inside a shrinking bracket, to one step after ln H is within `tolerance`."""
    origin = form.origin(x, frame)
    reach = 1.0
    for iteration in range(200):
        curve = curve_after(form, x, frame, origin, y)
        excess = curve.log_cum - log_cum
        low, high = np.where(excess < 0, y, low), np.where(excess > 0, y, high)
        newton = y - excess * np.exp(curve.log_cum - curve.log_hazard - y)
        precision = 4e-16 * np.maximum(np.abs(y), 1)
        settled = (np.abs(excess) < tolerance) | (high - low < 4 * precision)
        settled |= (np.abs(newton - y) < precision) & (np.abs(excess) < 1e-3)
        inside = (newton >= low) & (newton <= high)
        if settled.all():
            return np.where(inside, newton, y)
        # Newton can crawl or cycle round a corner, so every third late step halves the bracket.
        trusted = inside & (newton != y) & (np.abs(newton - y) < 8 * reach) & (iteration < 8 or iteration % 3 > 0)
        y = np.where(settled, y, np.where(trusted, newton, np.clip((low + high) / 2, y - reach, y + reach)))
        reach = min(reach * 2, FARTHEST)
    return y
