"""Likelihood-ratio bounds on any quantity.

A bound is the most extreme value among the fits whose likelihood is within χ²/2 of the best. Tying the quantity to a
target by a spring and maximising gives an exact point of its profile, so every bound of a fit is one run of one climb,
and the targets are moved until the likelihood has fallen by just enough.
"""

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.data.lifedata import LifeData
from engine.fitting.climbing import Runs, climb
from engine.fitting.derivatives import around, differentiate, steps_for
from engine.fitting.likelihood import Likelihood
from engine.fitting.optimum import Optimum
from engine.fitting.quantities import Quantities, Tangents
from engine.fitting.space import Objective
from engine.fitting.weighted_ages import WeightedAges

SPRING = 6.0  # per squared standard error
ROUNDS = 14
BINS = 160
CLOSE = 3e-3  # in the root of the deviance
SPIKE = 0.05  # a log-likelihood this far above the best true maximum belongs to a runaway
MOST_WITNESSES = 40


def likelihood_near(optimum: Optimum, data: LifeData) -> tuple[Objective, float]:
    """The log-likelihood less its maximum, and its size.

    Large data are binned, and the binned likelihood is corrected to have the true slope and curvature at the maximum.
    """
    tally = WeightedAges.of(data)
    coarse = tally.coarsened(BINS) if tally.width > 3 * BINS else tally
    likelihood = Likelihood([coarse])
    binned = optimum.space.objective(likelihood, np.zeros(1, int))

    def raw(z: Floats) -> Floats:
        return binned(z, np.zeros(len(z), int))

    steps = steps_for(optimum.information[None], likelihood.size)
    values = raw(around(optimum.z[None], steps))
    gradient, hessian = differentiate(values, steps)

    def loglik(z: Floats, _: Ints) -> Floats:
        height: Floats = raw(z) - values[0, 0]
        if coarse is tally:
            return height
        moved = z - optimum.z
        error: Floats = moved @ gradient[0] + np.vecdot(moved @ (optimum.information + hessian[0]), moved) / 2
        return height - error

    return loglik, float(likelihood.size[0])


def profile_bounds(
    optimum: Optimum, data: LifeData, quantities: Quantities, tangents: Tangents, critical: float
) -> tuple[Floats, bool]:
    """The low and the high linked bound of each quantity, as two rows. `critical` is the normal score.

    Where the likelihood rises into a spike before it has fallen far enough, any value would pass the test. Such an end
    is put at least as far out as Wald's, and the second result says whether there is one.
    """
    return _Profile(optimum, data, quantities, tangents, critical).bounds()


class _Profile:
    """One run for each side of each quantity. Distances are in standard errors, outwards from the estimate."""

    def __init__(
        self, optimum: Optimum, data: LifeData, quantities: Quantities, tangents: Tangents, critical: float
    ) -> None:
        self._loglik, size = likelihood_near(optimum, data)
        self._quantities, self._critical = quantities, critical
        self._which = which = np.tile(np.arange(quantities.count), 2)
        self._centres = tangents.centres[which]
        self._unit = np.repeat([-1, 1], quantities.count) * tangents.errors[which]
        self._size = np.full(len(which), size)
        self._target = np.full(len(which), critical * (1 + 1 / SPRING))
        self._bounded = active = np.flatnonzero(np.isfinite(self._unit) & (self._unit != 0))

        # Start from the best of a few points on the way to the Wald bound.
        self._runs = Runs.starting_at(np.tile(optimum.z, (len(which), 1)))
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

    def _tied(self, z: Floats, runs: Ints) -> Floats:
        pulled = self._loglik(z, runs) - SPRING / 2 * (self._distance(z, runs) - self._target[runs, None]) ** 2
        return np.where(np.isfinite(pulled), pulled, -np.inf)
