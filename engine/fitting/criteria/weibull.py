"""The Weibull's own shortcuts: its maximum by a one-dimensional Newton solve, and the Weibayes bound."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from engine.base.arrays import Floats, Mask
from engine.data.lifedata import LifeData
from engine.fitting.criteria.weighted_ages import SAME_AGE, WeightedAges, anchors_of
from engine.fitting.optimum import Optimum
from engine.fitting.space import Space
from engine.models.catalogue import MODELS
from engine.models.form import LOG_ZERO
from engine.models.tables import padded

SPACE = Space(MODELS["weibull"])
KNOWN_SHAPES = {"exponential": 1.0, "rayleigh": 2.0}
PILOT = 16_000  # lives that give a large sample its first guess
BLOCK = 16_000  # lives that fit the processor's cache
LAST_STEP, LAST_STEP_OF_MANY = 1e-6, 1e-4  # Newton's method leaves an error of about its square


def has_shortcut(data: LifeData) -> bool:
    return data.failures > 0 and not data.has_intervals and not data.has_late_entry


def solve_lives(samples: Sequence[LifeData]) -> list[Optimum | None]:
    """The Weibull's optima, straight from samples that all have the shortcut. It spares sorting their ages."""
    anchors = np.array([anchors_of(data) for data in samples])
    ages = padded([data.lower for data in samples], anchors[:, :1])
    counts, failed = padded([data.count for data in samples], 0), padded([d.count * d.is_exact for d in samples], 0)
    return _solve_weibull(anchors, ages, counts, failed)


def solve_power(space: Space, weighted: Sequence[WeightedAges]) -> list[Optimum | None]:
    """The optima of the Weibull and of its cases of known shape. None for a sample that must be searched."""
    if space.fixed or space.model.id not in ("weibull", *KNOWN_SHAPES):
        return []
    anchors = np.array([own.anchors for own in weighted])
    ages = padded([own.ages for own in weighted], anchors[:, :1])
    exposure, failed = padded([own.exposure for own in weighted], 0), padded([own.failures for own in weighted], 0)
    timed = np.array([not len(own.within) for own in weighted])
    if shape := KNOWN_SHAPES.get(space.model.id):
        logs, failures = np.log(ages / anchors[:, :1]), failed.sum(axis=1)
        level = np.log(failures / np.vecdot(exposure, np.exp(shape * logs)))
        value = failures * (level + np.log(shape / anchors[:, 0]) - 1) + (shape - 1) * np.vecdot(failed, logs)
        # With late entry, a level this high is a difference of cumulative hazards that rounding has eaten.
        return _peaks(space, timed & (level < 10), anchors, level[:, None], failures[:, None, None], value)
    usable = timed & (exposure >= 0).all(axis=1)
    solved = _solve_weibull(anchors, ages, exposure, failed) if usable.any() else []
    return [optimum if sound else None for optimum, sound in zip(solved, usable)]


def _peaks(
    space: Space, found: Mask, anchors: Floats, z: Floats, information: Floats, value: Floats
) -> list[Optimum | None]:
    rows = zip(anchors, z, information, value.tolist())
    return [Optimum("peak", space, *row) if is_peak else None for is_peak, row in zip(found, rows)]


def _solve_weibull(anchors: Floats, ages: Floats, counts: Floats, failed: Floats) -> list[Optimum | None]:
    """None for a sample whose shape runs away."""
    logs = ages / anchors[:, :1]
    np.maximum(np.log(logs, out=logs), LOG_ZERO, out=logs)
    failures, log_total = failed.sum(axis=1), np.vecdot(failed, logs)
    mean_log = log_total / failures

    shape, tolerance = np.minimum(np.maximum(-2 / mean_log, 0.01), 1e6), LAST_STEP
    if logs.shape[1] > 4 * PILOT:
        pilot = slice(None, None, logs.shape[1] // PILOT)
        shape = _solve_shape(logs[:, pilot].copy(), counts[:, pilot].copy(), mean_log, shape, tolerance)[0]
        shape, tolerance = np.where(shape < 1e6, shape, 1.0), LAST_STEP_OF_MANY
    shape, total, mean, square = _solve_shape(logs, counts, mean_log, shape, tolerance)

    level = np.log(failures / total)
    value = failures * (level + np.log(shape / anchors[:, 0]) - 1) + (shape - 1) * log_total
    cross = failures * shape * mean
    information = np.array([[failures * (1 + shape * shape * square), cross], [cross, failures]]).transpose(2, 0, 1)
    z = np.array([np.log(shape), level]).T
    found = (mean_log < -SAME_AGE) & (np.abs(shape * (mean - mean_log) - 1) < 1e-6)
    return _peaks(SPACE, found, anchors, z, information, value)


def _solve_shape(
    logs: Floats, counts: Floats, mean_log: Floats, shape: Floats, tolerance: float
) -> tuple[Floats, Floats, Floats, Floats]:
    """The shape, with Σu^shape and the mean and mean square of ln u under those weights.

    The profile score is shape × (mean - mean_log) - 1, which has one root.
    """
    blocks = [(logs[:, i : i + BLOCK], counts[:, i : i + BLOCK]) for i in range(0, logs.shape[1], BLOCK)]
    for _ in range(60):
        total, first, second = np.add.reduce([_power_sums(*block, shape) for block in blocks])
        mean = first / total
        variance = second / total - mean * mean
        step = (1 - shape * (mean - mean_log)) / (1 + shape * shape * variance)
        moving = np.abs(step) > tolerance
        if not moving.any():
            break
        shape = shape * np.exp(moving * np.minimum(np.maximum(step, -1), 1))
    # The last step is short enough for the sums to follow it by their own slopes.
    change = np.where(moving, 0.0, shape * np.expm1(step))
    total, mean = total * np.exp(change * (mean + change * variance / 2)), mean + change * variance
    return shape + change, total, mean, variance + mean * mean


def _power_sums(logs: Floats, counts: Floats, shape: Floats) -> tuple[Floats, Floats, Floats]:
    """Of u^shape, times ln u to the powers 0, 1 and 2."""
    powers = np.exp(logs * shape[:, None])
    weighted = counts * logs
    return np.vecdot(powers, counts), np.vecdot(powers, weighted), np.vecdot(powers * logs, weighted)


def weibayes_scale(data: LifeData, shape: float, confidence: float) -> float | None:
    """The one-sided lower bound on a Weibull's scale when its shape is known. It needs no failure."""
    if data.has_intervals or not data.oldest:
        return None
    exposure = data.count @ ((data.lower / data.oldest) ** shape - (data.entry / data.oldest) ** shape)
    return float(data.oldest * (exposure / special.gammaincinv(data.failures + 1, confidence)) ** (1 / shape))
