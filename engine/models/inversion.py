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
    # Overflow within a form means an age beyond any survival.
    return form.curve(x, frame.followed_by(ages)).mapped(lambda log: np.fmin(log[..., ANCHORS:], np.inf))


def solve_log_age(
    form: Form,
    x: Coordinates,
    frame: Ages,
    log_cum: Floats,
    y: Floats,
    low: Floats | float = -FARTHEST,
    high: Floats | float = FARTHEST,
    tolerance: float = 1e-9,
    begun: int = 0,
) -> Floats:
    """Newton's method from `y`, kept inside a shrinking bracket, to one step after ln H is within `tolerance`."""
    origin = form.origin(x, frame)
    for iteration in range(begun, 200):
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
        reach = min(2.0**iteration, FARTHEST)
        # Newton can crawl or cycle round a corner, so every third late step halves the bracket.
        trusted = inside & (newton != y) & (np.abs(newton - y) < 8 * reach) & (iteration < 8 or iteration % 3 > 0)
        y = np.where(settled, y, np.where(trusted, newton, np.clip((low + high) / 2, y - reach, y + reach)))
        if y.ndim > 1 and 2 * (going := ~settled.reshape(len(y), -1).all(axis=1)).sum() <= len(y):
            # A few hard rows go on alone.
            log_cum = log_cum + np.zeros_like(y)
            log_cum, low, high, *x = (
                np.broadcast_to(each, y.shape[:-1] + np.shape(each)[-1:])[going] for each in (log_cum, low, high, *x)
            )
            frame = frame.rows(going) if frame.log.ndim == y.ndim else frame
            y, rest = np.where(inside, newton, y), y[going]
            y[going] = solve_log_age(form, x, frame, log_cum, rest, low, high, tolerance, iteration + 1)
            return y
    return y
