"""Likelihood-ratio bounds on any quantity.

A bound is the most extreme value among the fits whose likelihood is within χ²/2 of the best. Tying the quantity to a
target by a spring and maximising gives an exact point of its profile, so every bound of a fit is one run of one climb,
and the targets are moved until the likelihood has fallen by just enough.
"""

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.fitting.bounding.quantities import Quantities, Tangents
from engine.fitting.criteria.criterion import Criterion
from engine.fitting.derivatives import steps_for
from engine.fitting.objective import Objective
from engine.fitting.optimum import Optimum
from engine.fitting.searching.climbing import Runs, climb

SPRING = 6.0  # per squared standard error
ROUNDS = 14
POOLED_BINS, SAMPLED_BINS = 160, 4000  # the size of a coarse copy that pools neighbours, and of any other
CLOSE = 3e-3  # in the root of the deviance
SPIKE = 0.05  # a log-likelihood this far above the best true maximum belongs to a runaway
MOST_WITNESSES = 40


def likelihood_near(optimum: Optimum, likelihood: Criterion, samples: Ints, fits: Ints) -> Objective:
    """The log-likelihood less its maximum. The optimum has a row for each of the `samples`; `fits` gives each run's.

    Large data are coarsened, and the copy is corrected to have the true slope and curvature at the maximum.
    """
    bins = POOLED_BINS if likelihood.pooled else SAMPLED_BINS
    coarse = likelihood.coarsened(bins) if likelihood.ages > 3 * bins else None
    objective = (coarse or likelihood).objective(optimum.space, samples[fits])
    if coarse is None:
        tops = np.asarray(optimum.value)[fits, None]
        return objective.plus(lambda z, runs: np.zeros(z.shape[:2]) - tops[runs])
    steps = steps_for(optimum.information, likelihood.size[samples])
    own = coarse.objective(optimum.space, samples).derivatives(optimum.z, steps, np.arange(len(samples)))
    top, gradient, bend = own[0][:, None], own[1][:, None], optimum.information + own[2]

    def correction(z: Floats, runs: Ints) -> Floats:
        fit, moved = fits[runs], z - optimum.z[fits[runs], None]
        error: Floats = top[fit] + np.vecdot(moved, gradient[fit] + moved @ bend[fit] / 2)
        return -error

    return objective.plus(correction)


def profile_bounds(
    likelihood: Criterion, samples: Ints, quantities: Quantities, tangents: Tangents, critical: float
) -> tuple[Floats, Mask]:
    """The linked bounds, of shape (fits, 2, quantities). `critical` is the normal score.

    Where the likelihood rises into a spike before it has fallen far enough, any value would pass the test. Such an end
    is put at least as far out as Wald's, and the second result says which fits have one.
    """
    return _Profile(likelihood, samples, quantities, tangents, critical).bounds()


class _Profile:
    """One run for each side of each quantity of each fit. Distances are in standard errors, out from the estimate."""

    def __init__(
        self, likelihood: Criterion, samples: Ints, quantities: Quantities, tangents: Tangents, critical: float
    ) -> None:
        optimum, self._shape = quantities.peaks.optimum, (len(samples), 2, quantities.count)
        fits, sides, which = np.indices(self._shape).reshape(3, -1)
        self._loglik = likelihood_near(optimum, likelihood, samples, fits)
        self._tied = self._loglik.plus(self._pull)
        self._quantities, self._critical, self._fits, self._which = quantities, critical, fits, which
        self._centres, self._unit = tangents.centres[fits, which], (2 * sides - 1) * tangents.errors[fits, which]
        self._size = likelihood.size[samples[fits]]
        self._target = np.full(len(which), critical * (1 + 1 / SPRING))
        self._bounded = active = np.flatnonzero(np.isfinite(self._unit) & (self._unit != 0))

        # Start from the best of a few points on the way to the Wald bound.
        self._runs = Runs(optimum.z[fits])
        self._runs.steps[:] = steps_for(optimum.information[fits], self._size)
        directions = np.linalg.solve(optimum.information, tangents.gradients.mT).mT[fits, which]
        wald = directions[active] * critical / self._unit[active, None]
        trials = self._runs.z[active, None] + wald[:, None, :] * np.array([0, 0.25, 0.5, 1])[:, None]
        self._runs.z[active] = trials[np.arange(len(active)), self._tied(trials, active).argmax(axis=1)]

    def bounds(self) -> tuple[Floats, Mask]:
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
        linked = self._centres + self._widened(found) * self._unit
        return linked.reshape(self._shape), np.asarray(spiked.reshape(self._shape).any(axis=(1, 2)))

    def _widened(self, found: Floats) -> Floats:
        """A run can stop on a lesser ridge. Where another run has taken its quantity further, that is the bound."""
        runs, fits, arrived = self._bounded, self._shape[0], np.zeros(len(found), bool)
        heights = self._loglik(self._runs.z[runs, None], runs)[:, 0]
        arrived[runs] = np.abs(np.sqrt(-2 * heights) - self._critical) < CLOSE
        witnesses = [np.flatnonzero(own) for own in arrived.reshape(fits, -1)]
        witnesses = [own[:: len(own) // MOST_WITNESSES + 1] for own in witnesses]
        runs = runs[np.isin(self._fits[runs], self._fits[arrived])]
        if len(runs):
            places = np.array([np.resize(own, max(map(len, witnesses))) for own in witnesses])
            ends = self._runs.z.reshape(fits, len(found) // fits, -1)[np.arange(fits)[:, None], places]
            reached = np.fmax.reduce(self._distance(ends[self._fits[runs]], runs), axis=1)
            found[runs] = np.where(reached > 1.01 * found[runs], reached, found[runs])
        return found

    def _distance(self, z: Floats, runs: Ints) -> Floats:
        linked = self._quantities.linked(z, self._fits[runs], self._which[runs])
        away: Floats = (linked - self._centres[runs, None]) / self._unit[runs, None]
        return away

    def _pull(self, z: Floats, runs: Ints) -> Floats:
        pull: Floats = -SPRING / 2 * (self._distance(z, runs) - self._target[runs, None]) ** 2
        return pull
