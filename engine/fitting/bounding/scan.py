"""Likelihood-ratio bounds of an extra parameter, from a scan of its whole range.

They hold where the profile has several peaks, and where the estimate is at an end or has run away.
"""

from dataclasses import replace

import numpy as np
from scipy import special
from scipy.optimize import elementwise

from engine.base.arrays import Floats, Ints
from engine.fitting.criteria.criterion import Criterion
from engine.fitting.fit import Fit
from engine.fitting.optimum import Optimum, stacked
from engine.fitting.searching.climbing import Runs, climb
from engine.fitting.space import Extra
from engine.models.form import Ages
from engine.models.parameters import REAL

LINKED_SCAN, REAL_SCAN = np.arange(-9.0, 6.0), np.sinh(np.arange(-4, 4.5, 0.5))
ITERATIONS = 40
CLOSE = 3e-4  # in the root of the deviance
HOPELESS = 1e4  # a deviance that stands for any larger one


@np.errstate(all="ignore")
def scanned_bounds(
    fit: Fit, likelihood: Criterion, name: str, confidence: float = 0.95, sample: int = 0, widening: float = 1.0
) -> tuple[float, float]:
    extra = next(p for p in likelihood.extras if p.name == name)
    low, high = extra.domain.low, extra.domain.high
    for _, optimum in stacked([fit.optimum]):
        critical = widening * special.ndtri(0.5 + confidence / 2)
        low, high = scan(optimum, likelihood, np.array([sample]), extra, critical)[0].tolist()
    return low, high


def scan(optimum: Optimum, likelihood: Criterion, samples: Ints, extra: Extra, critical: float) -> Floats:
    """Low and high, for each row of the optimum and its sample. `critical` is the normal score."""
    domain, name, fixed = extra.domain, extra.name, optimum.space.fixed
    space = replace(optimum.space, fixed={other: value for other, value in fixed.items() if other != name})
    index = [space.parameters[free].name for free in space.free].index(name)

    def excess(values: Floats, fits: Ints, starts: Floats) -> tuple[Floats, Floats]:
        """How far the root of the deviance is above the critical one at each value, and the best other coordinates."""
        runs, tops, own = Runs(starts), np.asarray(optimum.value)[fits], samples[fits]
        held = likelihood.objective(space, own).holding(index, domain.link(values))
        climb(held, runs, np.arange(len(fits)), likelihood.size[own], ITERATIONS, tops - critical**2, tolerance=1e-5)
        return np.sqrt(np.clip(2 * (tops - runs.value), 0, HOPELESS)) - critical, runs.z

    estimates = optimum.space.point(optimum.z, Ages.of(optimum.anchors))[name]
    steps = np.append(domain.unlink(REAL_SCAN if domain == REAL else LINKED_SCAN), extra.ends)
    values = np.sort(np.hstack([np.tile(steps, (len(samples), 1)), estimates]), axis=1)
    fits, width = np.repeat(np.arange(len(samples)), values.shape[1]), values.shape[1]
    others = optimum.z if name in fixed else np.delete(optimum.z, index, axis=1)
    excesses, points = excess(values.ravel(), fits, others[fits])
    excesses[(values == estimates).ravel()] = -critical
    inside, values = (excesses < 0).reshape(values.shape), values.ravel()

    # Each bound lies between the outermost value inside and its neighbour, if it has one.
    outermost = np.column_stack([inside.argmax(axis=1), width - 1 - inside[:, ::-1].argmax(axis=1)])
    crossed = outermost != [0, width - 1]
    last = outermost + width * np.arange(len(samples))[:, None]
    last, beyond = last[crossed], (last + np.array([-1, 1]))[crossed]

    def between(shares: Floats, own: Floats) -> Floats:
        first, second = last[own.astype(int)], beyond[own.astype(int)]
        if np.isin(shares, (0, 1)).all():
            return np.asarray(np.where(shares, excesses[second], excesses[first]))
        return excess(values[first] + shares * (values[second] - values[first]), fits[first], points[first])[0]

    found = np.tile([float(domain.low), domain.high], (len(samples), 1))
    if len(last):
        tolerances = {"fatol": CLOSE, "xatol": 1e-5}
        shares = elementwise.find_root(between, (0.0, 1.0), args=(np.arange(len(last)),), tolerances=tolerances).x
        found[crossed] = values[last] + shares * (values[beyond] - values[last])
    return found
