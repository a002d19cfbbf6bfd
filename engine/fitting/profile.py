"""Likelihood-ratio bounds on any quantity.

A bound is the most extreme value among the fits whose likelihood is within χ²/2 of the best. Tying the quantity to a
target by a spring and maximising gives an exact point of its profile, so every bound of a fit is one run of one climb,
and the targets are moved until the likelihood has fallen by just enough.
"""

import numpy as np

from engine.arrays import Floats, Ints
from engine.data.lifedata import LifeData
from engine.fitting.climbing import Runs, climb
from engine.fitting.derivatives import around, differentiate, steps_for
from engine.fitting.likelihood import Likelihood
from engine.fitting.optimum import Optimum
from engine.fitting.quantities import Quantities
from engine.fitting.space import Objective
from engine.fitting.tally import Tally

SPRING = 6.0  # per squared standard error
ROUNDS = 14
BINS = 160
OPEN = 15.0  # a quantity that gets this many standard errors away, and still moves, has no bound


def likelihood_near(optimum: Optimum, data: LifeData) -> tuple[Objective, float]:
    """The log-likelihood less its maximum, and its size.

    Large data are binned, and the binned likelihood is corrected to have the true slope and curvature at the maximum.
    """
    tally = Tally.of(data)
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
    optimum: Optimum,
    data: LifeData,
    quantities: Quantities,
    centres: Floats,
    gradients: Floats,
    errors: Floats,
    critical: float,
) -> Floats:
    """The low and the high linked bound of each quantity, as two rows. `critical` is the normal score."""
    loglik, size = likelihood_near(optimum, data)
    which = np.tile(np.arange(quantities.count), 2)
    unit = np.repeat([-1, 1], quantities.count) * errors[which]
    target = np.full(len(which), critical * (1 + 1 / SPRING))

    def distance(z: Floats, active: Ints) -> Floats:
        """In standard errors, outwards."""
        away: Floats = (quantities.linked(z, which[active]) - centres[which[active], None]) / unit[active, None]
        return away

    def tied(z: Floats, active: Ints) -> Floats:
        pulled = loglik(z, active) - SPRING / 2 * (distance(z, active) - target[active, None]) ** 2
        return np.where(np.isfinite(pulled), pulled, -np.inf)

    active = np.flatnonzero(np.isfinite(unit) & (unit != 0))
    runs = Runs.starting_at(np.tile(optimum.z, (len(which), 1)))
    runs.steps[:] = steps_for(optimum.information[None], np.array([size]))
    # Start from the best of a few points on the way to the Wald bound.
    wald = np.linalg.solve(optimum.information, gradients[which[active]].T).T * critical / unit[active, None]
    trials = optimum.z + wald[:, None, :] * np.array([0, 0.25, 0.5, 1])[:, None]
    runs.z[active] = trials[np.arange(len(active)), tied(trials, active).argmax(axis=1)]

    found = np.full(len(which), np.nan)
    short, over = np.zeros(len(which)), np.full(len(which), np.inf)  # the targets that bracket each bound
    inside, outside = np.zeros(len(which)), np.full(len(which), np.nan)
    for _ in range(ROUNDS):
        if not len(active):
            break
        climb(tied, runs, active, np.full(len(which), size), 20, tolerance=1e-5)
        z, aim = runs.z[active, None, :], target[active]
        away, root = distance(z, active)[:, 0], np.sqrt(np.maximum(-2 * loglik(z, active)[:, 0], 1e-12))
        step = (
            (critical - root) * root / (SPRING * (aim - away))
        )  # Newton's, as the spring's pull is the profile's slope
        done = (np.abs(root - critical) < 3e-3) & (np.abs(step) < 0.02 * np.maximum(away, 1))
        found[active[done]] = (away + step)[done]

        within = root < critical
        stuck = within & (over[active] == np.inf) & (away < inside[active] + 1e-3) & (aim > away + 3)
        runs_off = within & (away > OPEN) & (away * np.abs(unit[active]) > OPEN) & (root < 0.9 * critical)
        found[active[stuck]], found[active[runs_off]] = away[stuck], np.inf
        short[active[within]], inside[active[within]] = aim[within], away[within]
        over[active[~within]], outside[active[~within]] = aim[~within], away[~within]

        low, high = short[active], over[active]
        newton = away + step + (aim - away) * critical / root
        fallback = np.where(high < np.inf, (low + high) / 2, 2.5 * aim)
        target[active] = np.where((newton > low) & (newton < np.minimum(high, 2.5 * aim)), newton, fallback)
        active = active[~(done | stuck | runs_off)]
    # Where the profile jumps, the value beyond the jump is the safe one.
    found[active] = np.where(over[active] < np.inf, np.fmax(outside[active], inside[active]), np.inf)
    linked: Floats = (centres[which] + found * unit).reshape(2, -1)
    return linked
