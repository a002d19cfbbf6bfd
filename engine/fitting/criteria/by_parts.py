"""The likelihood's derivatives for a joined form, with each part evaluated only where its own coordinates move.

The ages have the shape (runs, 1, n), their weights (runs, n, 1), and the coordinates and steps (runs, k).
"""

from collections.abc import Callable
from functools import cache, partial, reduce
from itertools import accumulate, pairwise

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.fitting.criteria.power_law import PowerLaw, is_power_law
from engine.fitting.derivatives import around, differentiate, stencil
from engine.fitting.objective import Derivatives
from engine.models.combinators import Compose, Series
from engine.models.form import Ages, Coordinates, Form
from engine.models.logmath import log_add, summand

LEAST_LOG = -1e250  # stands for ln 0, so that an age without failures adds 0
_BY_SHAPE = np.array([[1.0], [0.0]])


def by_parts(form: Form) -> Callable[[Floats, Floats, Ages, Floats, Floats], Derivatives] | None:
    """None where it would gain nothing, or the parts are not smooth."""
    if form.whole_line or form.kinked or form.has_moving_end:
        return None
    if isinstance(form, Series):
        return partial(_of_series, form)
    if isinstance(form, Compose) and all(member.parameters for member in form.members) and len(form.parameters) > 2:
        return partial(_of_power, form.members[1]) if is_power_law(form.members[0]) else partial(_of_composition, form)
    return None


class _Cause:
    """A member of a series, by differences."""

    def __init__(self, form: Form, z: Floats, steps: Floats, ages: Ages) -> None:
        self._curve, self._steps = form.curve(_columns(around(z, steps)), ages), steps
        self._logs = np.maximum(self._curve.log_hazard, LEAST_LOG)
        self.log_hazard = self._logs[:, :1]

    def alone(self, failures: Floats, exposure: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Σ exposure·H, the gradient and Hessian were these failures its own, and the slopes of ln h at each age."""
        logs, k = self._logs, self._steps.shape[1]
        exposed, behind = (self._curve.cum() @ exposure)[..., 0], 1 + logs.shape[1] // 2
        slopes = (logs[:, 1 : 1 + k] - logs[:, behind : behind + k]) / (2 * self._steps[..., None])
        values = ((logs - self.log_hazard) @ failures)[..., 0] - exposed
        return exposed[:, 0], *differentiate(values, self._steps), slopes


class _PowerCause:
    """The same for a power law."""

    def __init__(self, z: Floats, ages: Ages) -> None:
        self._law = PowerLaw(z, ages.log)
        self.log_hazard = np.maximum(self._law.log_hazard, LEAST_LOG)

    def alone(self, failures: Floats, exposure: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        law = self._law
        gradient, hessian = law.slopes(failures, exposure)
        return law.exposed(exposure)[:, 0], gradient[:, 0], hessian, 1 + law.rise * _BY_SHAPE


def _of_series(form: Series, z: Floats, steps: Floats, ages: Ages, failures: Floats, exposure: Floats) -> Derivatives:
    """Louis's identity: each cause is differenced alone, with its share of each failure held still."""
    edges = accumulate((len(member.parameters) for member in form.members), initial=0)
    owns = [slice(first, last) for first, last in pairwise(edges)]
    causes = [
        _PowerCause(z[:, own], ages) if is_power_law(member) else _Cause(member, z[:, own], steps[:, own], ages)
        for member, own in zip(form.members, owns)
    ]
    total = reduce(log_add, (cause.log_hazard for cause in causes))
    value, gradient, hessian = (total @ failures)[:, 0, 0], np.empty(z.shape), np.zeros((*z.shape, z.shape[1]))
    shared = np.empty((*z.shape, total.shape[-1]))
    for own, cause in zip(owns, causes):
        share = summand(cause.log_hazard - total)
        exposed, gradient[:, own], bends, slopes = cause.alone(share.mT * failures, exposure)
        value, shared[:, own] = value - exposed, slopes * share
        hessian[:, own, own] = bends + (shared[:, own] * failures.mT) @ slopes.mT
    return value, gradient, hessian - (shared * failures.mT) @ shared.mT


def _of_power(inner: Form, z: Floats, steps: Floats, ages: Ages, failures: Floats, exposure: Floats) -> Derivatives:
    """A power law of another form."""
    curve = inner.curve(_columns(around(z[:, 2:], steps[:, 2:])), ages)
    law = PowerLaw(z, curve.as_ages.log)
    return law.derivatives(np.maximum(law.log_hazard + curve.log_hazard, LEAST_LOG), steps[:, 2:], failures, exposure)


def _of_composition(
    form: Compose, z: Floats, steps: Floats, ages: Ages, failures: Floats, exposure: Floats
) -> Derivatives:
    points, cut = around(z, steps), len(form.members[0].parameters)
    distinct, places = _distinct_points(z.shape[1], cut)
    inner = form.members[1].curve(_columns(points[:, distinct, cut:]), ages)
    curve = form.bent(_columns(points), inner.mapped(lambda log: log.take(places, axis=1)))
    values = (np.maximum(curve.log_hazard, LEAST_LOG) @ failures - curve.cum() @ exposure)[..., 0]
    return values[:, 0], *differentiate(values, steps)


@cache
def _distinct_points(k: int, first: int) -> tuple[Ints, Ints]:
    """The points of a stencil that differ from this coordinate on, and the one among them that stands for each."""
    _, distinct, places = np.unique(stencil(k)[0][:, first:] + 0.0, axis=0, return_index=True, return_inverse=True)
    return distinct, places.ravel()


def _columns(points: Floats) -> Coordinates:
    return [points[..., index : index + 1] for index in range(points.shape[-1])]
