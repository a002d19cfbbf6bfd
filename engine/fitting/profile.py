"""Likelihood-ratio bounds on any quantity.

A bound is the most extreme value among the fits whose likelihood is within χ²/2 of the best. Tying the quantity to a
target by a spring and maximising gives an exact point of its profile, so every bound of a fit is one run of one climb,
and the targets are moved until the likelihood has fallen by just enough.
"""

from dataclasses import replace

import numpy as np
from scipy import optimize, special

from engine.base.arrays import Floats, Ints
from engine.fitting.climbing import Runs, climb
from engine.fitting.criterion import Criterion
from engine.fitting.derivatives import steps_for
from engine.fitting.fit import Fit
from engine.fitting.objective import Objective
from engine.fitting.optimum import Optimum
from engine.fitting.quantities import Quantities, Tangents
from engine.models.form import Ages
from engine.models.parameters import REAL

SPRING = 6.0  # per squared standard error
ROUNDS = 14
POOLED_BINS, SAMPLED_BINS = 160, 4000  # the size of a coarse copy that pools neighbours, and of any other
CLOSE = 3e-3  # in the root of the deviance
SPIKE = 0.05  # a log-likelihood this far above the best true maximum belongs to a runaway
MOST_WITNESSES = 40
LINKED_SCAN, REAL_SCAN = np.arange(-9.0, 6.0), np.sinh(np.arange(-4, 4.5, 0.5))
SCAN_ITERATIONS = 40


def likelihood_near(optimum: Optimum, likelihood: Criterion, sample: int) -> Objective:
    """The log-likelihood less its maximum.

    Large data are coarsened, and the copy is corrected to have the true slope and curvature at the maximum.
    """
    bins = POOLED_BINS if likelihood.pooled else SAMPLED_BINS
    coarse = likelihood.coarsened(bins) if likelihood.ages > 3 * bins else None
    objective = (coarse or likelihood).objective(optimum.space, sample)
    if coarse is None:
        return objective.plus(lambda z, _: np.full(z.shape[:2], -optimum.value))
    steps = steps_for(optimum.information[None], likelihood.size[sample, None])
    top, gradient, hessian = objective.derivatives(optimum.z[None], steps, np.zeros(1, int))

    def correction(z: Floats, _: Ints) -> Floats:
        moved = z - optimum.z
        error: Floats = top + moved @ gradient[0] + np.vecdot(moved @ (optimum.information + hessian[0]), moved) / 2
        return -error

    return objective.plus(correction)


def profile_bounds(
    optimum: Optimum, likelihood: Criterion, sample: int, quantities: Quantities, tangents: Tangents, critical: float
) -> tuple[Floats, bool]:
    """The low and the high linked bound of each quantity, as two rows. `critical` is the normal score.

    Where the likelihood rises into a spike before it has fallen far enough, any value would pass the test. Such an end
    is put at least as far out as Wald's, and the second result says whether there is one.
    """
    loglik = likelihood_near(optimum, likelihood, sample)
    return _Profile(optimum, loglik, likelihood.size[sample], quantities, tangents, critical).bounds()


@np.errstate(all="ignore")
def scanned_bounds(
    fit: Fit, likelihood: Criterion, name: str, confidence: float = 0.95, sample: int = 0, widening: float = 1.0
) -> tuple[float, float]:
    """Likelihood-ratio bounds of an extra parameter, from a scan of its whole range.

    They hold where the profile has several peaks, and where the estimate is at an end or has run away.
    """
    extra = next(p for p in likelihood.extras if p.name == name)
    domain, optimum, critical = extra.domain, fit.optimum, widening * special.ndtri(0.5 + confidence / 2)
    if optimum is None:
        return domain.low, domain.high
    space = replace(optimum.space, fixed={key: value for key, value in optimum.space.fixed.items() if key != name})
    index = [space.parameters[free].name for free in space.free].index(name)
    others = optimum.z if name in optimum.space.fixed else np.delete(optimum.z, index)
    loglik = likelihood.objective(space, sample)

    def excess(values: Floats, start: Floats) -> tuple[Floats, Floats]:
        """How far the root of the deviance is above the critical one at each value, and the best other coordinates."""
        runs, everyone = Runs(np.tile(start, (len(values), 1))), np.arange(len(values))
        size, floor = np.full(len(values), likelihood.size[sample]), np.full(len(values), optimum.value - critical**2)
        climb(loglik.holding(index, domain.link(values)), runs, everyone, size, SCAN_ITERATIONS, floor, tolerance=1e-5)
        return np.sqrt(np.clip(2 * (optimum.value - runs.value), 0, 1e4)) - critical, runs.z

    estimate = optimum.space.point(optimum.z, Ages.of(optimum.anchors))[name]
    values = np.unique([*domain.unlink(REAL_SCAN if domain == REAL else LINKED_SCAN), *extra.ends, *estimate])
    excesses, points = excess(values, others)
    inside = np.flatnonzero((excesses < 0) | (values == estimate))

    def crossing(last: int, beyond: int, end: float) -> float:
        if not 0 <= beyond < len(values):
            return end
        known = {values[last]: min(excesses[last], 0), values[beyond]: excesses[beyond]}

        def at(value: float) -> float:
            return float(known[value] if value in known else excess(np.array([value]), points[last])[0][0])

        return float(optimize.brentq(at, *known, xtol=1e-4 * abs(values[beyond] - values[last])))

    return crossing(inside[0], inside[0] - 1, domain.low), crossing(inside[-1], inside[-1] + 1, domain.high)


class _Profile:
    """One run for each side of each quantity. Distances are in standard errors, outwards from the estimate."""

    def __init__(
        self,
        optimum: Optimum,
        loglik: Objective,
        size: float,
        quantities: Quantities,
        tangents: Tangents,
        critical: float,
    ) -> None:
        self._loglik, self._tied = loglik, loglik.plus(self._pull)
        self._quantities, self._critical = quantities, critical
        self._which = which = np.tile(np.arange(quantities.count), 2)
        self._centres = tangents.centres[which]
        self._unit = np.repeat([-1, 1], quantities.count) * tangents.errors[which]
        self._size = np.full(len(which), size)
        self._target = np.full(len(which), critical * (1 + 1 / SPRING))
        self._bounded = active = np.flatnonzero(np.isfinite(self._unit) & (self._unit != 0))

        # Start from the best of a few points on the way to the Wald bound.
        self._runs = Runs(np.tile(optimum.z, (len(which), 1)))
        self._runs.steps[:] = steps_for(optimum.information[None], self._size[:1])
        directions = np.linalg.solve(optimum.information, tangents.gradients[which[active]].T).T
        wald = directions * critical / self._unit[active, None]
        trials = optimum.z + wald[:, None, :] * np.array([0, 0.25, 0.5, 1])[:, None]
        self._runs.z[active] = trials[np.arange(len(active)), self._tied(trials, active).argmax(axis=1)]

    def bounds(self) -> tuple[Floats, bool]:
        active, critical, count = self._bounded, self._critical, len(self._which)
        found, last_root = np.full((2, count), np.nan)
        short, over = np.zeros(count), np.full(count, np.inf)  # the targets that bracket each bound
        inside, outside = np.zeros(count), np.full(count, np.inf)  # and where they led
        spiked = np.zeros(count, bool)
        for _ in range(ROUNDS):
            if not len(active):
                break
            climb(self._tied, self._runs, active, self._size, 20, tolerance=1e-5)
            z, aim = self._runs.z[active, None, :], self._target[active]
            away, height = self._distance(z, active)[:, 0], self._loglik(z, active)[:, 0]
            spiked[active] = escaped = height > SPIKE
            root = np.sqrt(np.maximum(-2 * height, 1e-12))
            # Newton's step, as the spring's pull is the profile's slope.
            step = (critical - root) * root / (SPRING * (aim - away))
            done = (np.abs(root - critical) < CLOSE) & (np.abs(step) < 0.02 * np.maximum(away, 1))
            # Where a much harder pull costs nothing, the profile has levelled out or met the end of the range.
            within = (root < critical) & ~escaped
            level = (np.abs(root - last_root[active]) < CLOSE) & (aim > 1.5 * short[active])
            endless = within & (over[active] == np.inf) & level
            found[active[endless]], found[active[done]] = np.inf, (away + step)[done]

            last_root[active] = root
            short[active[within]], inside[active[within]] = aim[within], away[within]
            over[active[~within]], outside[active[~within]] = aim[~within], away[~within]
            low, high = short[active], over[active]
            newton = away + step + (aim - away) * critical / root
            fallback = np.where(high < np.inf, (low + high) / 2, 2.5 * aim)
            self._target[active] = np.where((newton > low) & (newton < np.minimum(high, 2.5 * aim)), newton, fallback)
            active = active[~(done | endless | escaped)]
        # Where the profile jumps, the value beyond the jump is the safe one.
        found[active] = np.fmax(outside[active], inside[active])
        found[spiked] = np.maximum(inside[spiked], critical)
        return (self._centres + self._widened(found) * self._unit).reshape(2, -1), bool(spiked.any())

    def _widened(self, found: Floats) -> Floats:
        """A run can stop on a lesser ridge. Where another run has taken its quantity further, that is the bound."""
        ends, runs = self._runs.z[self._bounded], self._bounded
        heights = self._loglik(ends[:, None, :], runs)[:, 0]
        ends = ends[np.abs(np.sqrt(-2 * heights) - self._critical) < CLOSE]
        ends = ends[:: len(ends) // MOST_WITNESSES + 1]
        if len(ends):
            reached = np.fmax.reduce(self._distance(np.tile(ends, (len(runs), 1, 1)), runs), axis=1)
            found[runs] = np.where(reached > 1.01 * found[runs], reached, found[runs])
        return found

    def _distance(self, z: Floats, runs: Ints) -> Floats:
        linked = self._quantities.linked(z, self._which[runs])
        away: Floats = (linked - self._centres[runs, None]) / self._unit[runs, None]
        return away

    def _pull(self, z: Floats, runs: Ints) -> Floats:
        pull: Floats = -SPRING / 2 * (self._distance(z, runs) - self._target[runs, None]) ** 2
        return pull
