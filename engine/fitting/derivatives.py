"""Gradients and Hessians by central differences, for many points at once."""

from functools import cache
from itertools import combinations

import numpy as np

from engine.base.arrays import Floats

RELATIVE_STEP = 2e-4  # the fourth root of the rounding error balances it against truncation
LARGEST_STEP = 1e-2


@cache
def stencil(k: int) -> tuple[Floats, Floats]:
    """Offsets of shape (points, k), the centre first, and the matrix that turns values there into derivatives."""
    unit = np.eye(k)
    pairs = list(combinations(range(k), 2))
    ahead = np.array([*unit, *(unit[i] + unit[j] for i, j in pairs)]).reshape(k + len(pairs), k)
    offsets = np.vstack([np.zeros((1, k)), ahead, -ahead])
    # Each direction d gives a slope g·d and a curvature d'Hd. The centre drops out, as values are taken from it.
    count = len(ahead)
    slope = np.vstack([np.zeros(count), np.eye(count), -np.eye(count)]) / 2
    curvature = np.abs(slope) * 2
    hessian = np.zeros((len(offsets), k, k))
    hessian[:, range(k), range(k)] = curvature[:, :k]
    for index, (i, j) in enumerate(pairs, k):
        hessian[:, i, j] = hessian[:, j, i] = (curvature[:, index] - curvature[:, i] - curvature[:, j]) / 2
    return offsets, np.hstack([slope[:, :k], hessian.reshape(len(offsets), k * k)])


@cache
def cross(k: int) -> Floats:
    """The offsets for slopes alone: the centre, then ahead in each coordinate, then behind."""
    return np.vstack([np.zeros(k), np.eye(k), -np.eye(k)])


def around(z: Floats, steps: Floats) -> Floats:
    """The points at which `differentiate` needs values: shape (runs, points, k)."""
    points: Floats = z[:, None, :] + stencil(z.shape[1])[0] * steps[:, None, :]
    return points


def differentiate(values: Floats, steps: Floats) -> tuple[Floats, Floats]:
    k = steps.shape[-1]
    differences = (values - values[..., :1]) @ stencil(k)[1]
    hessian = differences[..., k:].reshape(*differences.shape[:-1], k, k)
    return differences[..., :k] / steps, hessian / (steps[..., None] * steps[..., None, :])


def steps_for(hessian: Floats, size: Floats) -> Floats:
    """Finer steps along the coordinates in which the function bends sharply for its size."""
    curvature = np.abs(hessian.diagonal(axis1=-2, axis2=-1))
    steps: Floats = np.maximum(np.fmin(RELATIVE_STEP * np.sqrt(size[..., None] / curvature), LARGEST_STEP), 1e-10)
    return steps
