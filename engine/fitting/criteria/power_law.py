"""The likelihood's derivatives for a power law, which are sums over the ages and need no differences.

The logarithms of the ages have the shape (runs, points, n), and their weights (runs, n, 1).
"""

import numpy as np

from engine.base.arrays import Floats
from engine.fitting.derivatives import differentiate
from engine.fitting.objective import Derivatives
from engine.models.blocks.power import Power
from engine.models.form import Form
from engine.models.logmath import summand


def is_power_law(form: Form) -> bool:
    """With both its coordinates: ln shape, and ln H at the oldest age."""
    return isinstance(form, Power) and len(form.parameters) == 2


class PowerLaw:
    """One for each run, at ages that are led by the oldest."""

    def __init__(self, z: Floats, logs: Floats) -> None:
        self._logs, self._log_shape, self._level = logs, z[:, :1, None], z[:, 1:2, None]
        self.rise = np.exp(self._log_shape) * (logs - logs[..., :1])  # of ln H, and also its slope in ln shape
        self.cum = summand(self.rise + self._level)

    @property
    def log_hazard(self) -> Floats:
        return np.asarray(self.rise + (self._level + self._log_shape) - self._logs)

    def exposed(self, exposure: Floats) -> Floats:
        return np.asarray((self.cum @ exposure)[..., 0])

    def slopes(self, failures: Floats, exposure: Floats) -> tuple[Floats, Floats]:
        """The gradient of Σ failures·ln h - Σ exposure·H at each point, and its Hessian at the first."""
        weighted, count = self.cum * self.rise, failures.sum(axis=1)
        exposed, moment = self.exposed(exposure), (weighted @ exposure)[..., 0]
        lean = (self.rise @ failures)[..., 0] - moment
        gradient, hessian = np.empty((*lean.shape, 2)), np.empty((len(lean), 2, 2))
        gradient[..., 0], gradient[..., 1] = count + lean, count - exposed
        hessian[:, 0, 0] = lean[:, 0] - ((weighted[:, :1] * self.rise[:, :1]) @ exposure)[:, 0, 0]
        hessian[:, 0, 1] = hessian[:, 1, 0] = -moment[:, 0]
        hessian[:, 1, 1] = -exposed[:, 0]
        return gradient, hessian

    def derivatives(self, log_hazard: Floats, steps: Floats, failures: Floats, exposure: Floats) -> Derivatives:
        """Where its points are a stencil in further coordinates, which move the ages and have these `steps`."""
        values = (log_hazard @ failures)[..., 0] - self.exposed(exposure)
        k = steps.shape[1]
        gradient, hessian = np.empty((len(steps), 2 + k)), np.empty((len(steps), 2 + k, 2 + k))
        slopes, hessian[:, :2, :2] = self.slopes(failures, exposure)
        gradient[:, :2] = slopes[:, 0]
        firsts, seconds = differentiate(np.concatenate([slopes.mT, values[:, None]], axis=1), steps[:, None])
        gradient[:, 2:], hessian[:, 2:, 2:] = firsts[:, 2], seconds[:, 2]
        hessian[:, :2, 2:], hessian[:, 2:, :2] = firsts[:, :2], firsts[:, :2].mT
        return values[:, 0], gradient, hessian
