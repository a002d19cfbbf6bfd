"""The likelihood's derivatives for a joined form, with each part evaluated only where its own coordinates move.

The ages have the shape (runs, 1, n), their weights (runs, n, 1), and the coordinates and steps (runs, k).
"""

from collections.abc import Callable
from functools import cache, partial, reduce
from itertools import pairwise

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.fitting.derivatives import around, differentiate, stencil
from engine.fitting.objective import Derivatives
from engine.models.combinators import Compose, Series
from engine.models.form import Ages, Coordinates, Curve, Form
from engine.models.logmath import log_add

LEAST_LOG = -1e250  # stands for ln 0, so that an age without failures adds 0


def by_parts(form: Form) -> Callable[[Floats, Floats, Ages, Floats, Floats], Derivatives] | None:
    """None where it would gain nothing, or the parts are not smooth."""
    if form.whole_line or form.kinked or form.has_moving_end:
        return None
    if isinstance(form, Series):
        return partial(_of_series, form)
    if isinstance(form, Compose) and all(member.parameters for member in form.members) and len(form.parameters) > 2:
        return partial(_of_composition, form)
    return None


def _of_series(form: Series, z: Floats, steps: Floats, ages: Ages, failures: Floats, exposure: Floats) -> Derivatives:
    """Louis's identity: each cause is differenced alone, with its share of each failure held still."""
    edges = np.cumsum([0, *(len(member.parameters) for member in form.members)]).tolist()
    owns = [slice(first, last) for first, last in pairwise(edges)]
    curves = [member.curve(_columns(around(z[:, own], steps[:, own])), ages) for member, own in zip(form.members, owns)]
    log_hazards = [np.maximum(curve.log_hazard, LEAST_LOG) for curve in curves]
    total = reduce(log_add, (logs[:, :1] for logs in log_hazards))
    value, gradient, hessian = (total @ failures)[:, 0, 0], np.empty(z.shape), np.zeros((*z.shape, z.shape[1]))
    slopes, shared = np.empty((2, *z.shape, total.shape[-1]))
    for own, curve, logs in zip(owns, curves, log_hazards):
        k, behind, share = own.stop - own.start, 1 + logs.shape[1] // 2, np.exp(logs[:, :1] - total)
        exposed = (np.exp(curve.log_cum) @ exposure)[..., 0]
        alone = ((logs - logs[:, :1]) @ (share.mT * failures))[..., 0] - exposed
        gradient[:, own], hessian[:, own, own] = differentiate(alone, steps[:, own])
        value = value - exposed[:, 0]
        slopes[:, own] = (logs[:, 1 : 1 + k] - logs[:, behind : behind + k]) / (2 * steps[:, own, None])
        shared[:, own] = slopes[:, own] * share
    counted = shared * failures.mT
    for own in owns:
        hessian[:, own, own] += counted[:, own] @ slopes[:, own].mT
    return value, gradient, hessian - counted @ shared.mT


def _of_composition(
    form: Compose, z: Floats, steps: Floats, ages: Ages, failures: Floats, exposure: Floats
) -> Derivatives:
    points, cut = around(z, steps), len(form.members[0].parameters)
    distinct, places = _distinct_points(z.shape[1], cut)
    inner = form.members[1].curve(_columns(points[:, distinct, cut:]), ages)
    curve = form.bent(_columns(points), Curve(*(log.take(places, axis=1) for log in inner)))
    values = (np.maximum(curve.log_hazard, LEAST_LOG) @ failures - np.exp(curve.log_cum) @ exposure)[..., 0]
    return values[:, 0], *differentiate(values, steps)


@cache
def _distinct_points(k: int, first: int) -> tuple[Ints, Ints]:
    """The points of a stencil that differ from this coordinate on, and the one among them that stands for each."""
    _, distinct, places = np.unique(stencil(k)[0][:, first:] + 0.0, axis=0, return_index=True, return_inverse=True)
    return distinct, places.ravel()


def _columns(points: Floats) -> Coordinates:
    return [points[..., index : index + 1] for index in range(points.shape[-1])]
