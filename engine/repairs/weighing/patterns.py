"""What a process says of the risk, over the ages that the data cover."""

from typing import Literal

import numpy as np
from scipy import special

from engine.base.arrays import Floats, Ints, Mask
from engine.models.form import Ages
from engine.models.shape import refine_peak
from engine.repairs.fitting.candidates import ProcessFit
from engine.repairs.process import Process
from engine.repairs.repair import starting_ages
from engine.repairs.runs import Runs
from engine.repairs.weighing.checking import MOST_CHECKED

Pattern = Literal["random", "early", "wear-out", "bathtub", "hump", "mixed", "ageing", "improving", "unclear"]

NAMES: dict[Pattern, str] = {
    "random": "Random",
    "early": "Early failures",
    "wear-out": "Wear-out",
    "bathtub": "Bathtub",
    "hump": "Rises, then falls",
    "mixed": "Mixed",
    "ageing": "Getting worse",
    "improving": "Getting better",
    "unclear": "Cannot tell yet",
}
# An effect counts from this gain in log-likelihood for each failure: that of a Weibull shape of 1.15 over 1.
EFFECT = 0.015
TURN = 1.5  # the factor by which the hazard must change to either side of a bottom or a peak
_TAIL = 0.02  # of the failures, left out at each end
_SLIVER = 0.1  # of the failures: too few to call a rise before a peak, or a fall after it
_WEAR_OUTWEIGHS = 3  # times the effect of a drift
_SLIGHT_WEAR = 0.05  # of the usual run; a repair that leaves less is as good as new
_AGES, _DRAWS, _MOST_PARAMETERS = 32, 64, 16
# For a level hazard, one that falls, one that rises, one with a dip, one with a peak, and one with both.
_RENEWED: tuple[Pattern, ...] = ("random", "early", "wear-out", "bathtub", "hump", "mixed")
_WORN: tuple[Pattern, ...] = ("random", "improving", "ageing", "ageing", "mixed", "mixed")
_RISING = ("wear-out", "bathtub")
# Each column holds the normal's quantiles in another order.
_QUANTILES = special.ndtri((np.arange(_DRAWS) + 0.5) / _DRAWS)
_NORMALS = np.random.default_rng(0).permuted(np.tile(_QUANTILES, (_MOST_PARAMETERS, 1)), axis=1).T


@np.errstate(all="ignore")
def pattern_shares(found: ProcessFit, runs: Runs) -> dict[Pattern, float]:
    """The patterns of the hazards that are about as likely as the fitted one, whose own comes first."""
    if found.scheme.is_constant:
        return {"random": 1.0}
    process, optimum = found.process, found.fit.optimum
    began = starting_ages(process.repair, process.q, runs)
    ages = covered_ages(began + runs.length, runs)
    if optimum is None:
        log_hazards = np.log(process.hazard.hazard(ages))[None]
    else:
        z = np.vstack([optimum.z, found.scattered(_NORMALS)])
        at = optimum.space.point(z[None], Ages.of(optimum.anchors[None, None]))
        log_hazards = at.curve(ages[None, None]).log_hazard[0]
    is_worn = began[~runs.fresh].sum() > _SLIGHT_WEAR * runs.length[~runs.fresh].sum()
    names, shares = _WORN if is_worn else _RENEWED, dict[Pattern, float]()
    log_hazards, some = np.clip(np.nan_to_num(log_hazards, nan=1e3), -1e3, 1e3), runs.at_most(MOST_CHECKED)
    time = _time_at(ages, process, some)
    effect = _gain(log_hazards[0], time)
    # Chance is for the weights to judge. Whether an effect is large enough to matter goes by the best fit alone.
    patterns = [names[shape] for shape in (_shapes(log_hazards, time) * (effect > EFFECT)).tolist()]
    if process.drift:
        # Wear that far outweighs the drift stays the finding, since a plan rests on it.
        least = max(effect / _WEAR_OUTWEIGHS * (patterns[0] in _RISING), EFFECT)
        if _gain(process.drift * some.started, some.watched) > least:
            patterns = ["ageing" if process.drift > 0 else "improving"]
    for pattern in patterns:
        shares[pattern] = shares.get(pattern, 0.0) + 1 / len(patterns)
    return shares


def turning_age(process: Process, runs: Runs, pattern: Pattern) -> float:
    """Of the bottom of a bathtub, or else of the peak."""
    sign = -1 if pattern == "bathtub" else 1
    return refine_peak(lambda ages: np.log(process.hazard.hazard(ages)), covered_ages(runs.length, runs), sign)


def covered_ages(ended: Floats, runs: Runs) -> Floats:
    """From the young failures to the old lives, evenly in the logarithm and in the age."""

    def quantile(kept: slice | Mask, share: float) -> float:
        order = np.argsort(ended[kept])
        reached = runs.data.count[kept][order].cumsum()
        return float(ended[kept][order[np.searchsorted(reached, share * reached[-1])]])

    last = max(quantile(runs.failed, 1 - _TAIL), quantile(slice(None), 1 - _TAIL))
    first = max(quantile(runs.failed, _TAIL) / 2, min(float(runs.data.entry.min()), last / 2))
    steps = np.arange(_AGES // 2) / (_AGES // 2 - 1)
    return np.sort(np.concatenate([first * (last / first) ** steps, first + (last - first) * steps]))


def _time_at(ages: Floats, process: Process, runs: Runs) -> Floats:
    """The time at risk that lies nearest to each virtual age, weighted by the positions' own rates."""
    began = starting_ages(process.repair, process.q, runs)
    weights = runs.data.count * (process.present(runs).multiplier[runs.position] if process.spread else 1.0)
    edges = np.concatenate([[0.0], (ages[1:] + ages[:-1]) / 2, [np.inf]])[:, None]
    return np.asarray(np.diff(np.clip(edges, began + runs.data.entry, began + runs.length) @ weights))


def _gain(log_hazard: Floats, time: Floats) -> float:
    """What a failure would add to the log-likelihood on average, beyond a constant rate."""
    shares, relative = time / time.sum(), np.exp(log_hazard - log_hazard.max())
    relative /= relative @ shares
    return float(special.xlogy(relative, relative) @ shares)


def _shapes(log_hazards: Floats, time: Floats) -> Ints:
    """For each row, its place among the shapes above, but for the level one."""

    def depth(values: Floats) -> Floats:
        walls = np.maximum.accumulate(values, axis=1), np.maximum.accumulate(values[:, ::-1], axis=1)[:, ::-1]
        return np.asarray((np.minimum(*walls) - values).max(axis=1))

    failures = np.exp(log_hazards - log_hazards.max(axis=1, keepdims=True)) * time
    peak = log_hazards.argmax(axis=1)
    before_peak = (failures * (np.arange(len(time)) < peak[:, None])).sum(axis=1) / failures.sum(axis=1)
    has_dip, has_peak = depth(log_hazards) > np.log(TURN), depth(-log_hazards) > np.log(TURN)
    turns = has_dip + 2 * (has_peak & (has_dip | (np.abs(before_peak - 0.5) < 0.5 - _SLIVER)))
    rank = np.cumsum(time) - time / 2
    rises = failures @ rank / failures.sum(axis=1) > time @ rank / time.sum()  # failures come later than time does
    return np.asarray(np.where(turns > 0, 2 + turns, 1 + rises))
