"""Whether failures come faster or slower as time goes on. If they do, one life model does not describe the log."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import optimize

from engine.base import formatting
from engine.base.arrays import Floats
from engine.base.notes import Note
from engine.data.history import Failures, History
from engine.decisions.over_time.renewals import renewal_p
from engine.plant.laplace import SIGNIFICANCE, laplace_statistics

EXPLAINED = 0.1  # a trend that perfect repairs give at least this often is no evidence against them
_SHAPES = (1e-3, 1e3)


@dataclass(frozen=True, eq=False)
class Trend:
    """Ages count from the start of each position's window. What the log is too short to tell is None."""

    laplace: float | None  # above 0 where failures come ever faster
    p: float | None  # two-sided
    shape: float | None  # Crow-AMSAA: a position has (age / scale)^shape failures by each age
    scale: float | None
    ages: Floats
    mcf: Floats  # the mean cumulative number of failures of a position, at each of the ages
    merged: tuple[Floats, Floats]  # the same two after merging, which is what the tests see
    longest: float  # window
    sentence: str
    notes: tuple[Note, ...]

    @property
    def is_significant(self) -> bool:
        return any(note.warning for note in self.notes)


def find_trend(history: History) -> Trend:
    laplace = laplace_statistic(history)
    p = None if laplace is None else math.erfc(abs(laplace) / math.sqrt(2))
    shape, scale = crow_amsaa(history) or (None, None)
    stands_out = p is not None and p < SIGNIFICANCE
    by_chance = renewal_p(history, laplace) if laplace is not None and stands_out else 0.0
    sentence = _sentence(laplace, p, shape, by_chance)
    notes = [Note("trend", sentence, warning=by_chance < EXPLAINED)] if stands_out else []
    if unknown := int((~history.known_start & (history.length > 0)).sum()):
        text = (
            f"For {formatting.counted(unknown, 'unit')} with no known start, the trend counts time from the first "
            "event in the log, and not from new."
        )
        notes.append(Note("trend-origin", text))
    rows, merged = (mean_cumulative_failures(history, each) for each in (history.failure_rows, history.failures))
    longest = float(history.length.max(initial=0.0))
    return Trend(laplace, p, shape, scale, *rows, merged, longest, sentence, tuple(notes))


def laplace_statistic(history: History) -> float | None:
    statistic = float(laplace_statistics(history, history.failures, np.zeros(len(history.failures), int), 1)[0])
    return None if math.isnan(statistic) else statistic


def crow_amsaa(history: History) -> tuple[float, float] | None:
    """The shape and scale of one power law for all positions, by maximum likelihood to the end of each window.

    A window is open at its start, so a failure at age 0 is outside it.
    """
    ages = history.failures.age[history.failures.age > 0]
    if len(ages) < 2:
        return None
    longest = history.length.max()
    log_windows, mean_log_age = np.log(history.length[history.length > 0] / longest), np.log(ages / longest).mean()

    def slope(shape: float) -> float:
        return float(1 / shape + mean_log_age - np.average(log_windows, weights=np.exp(shape * log_windows)))

    low, high = _SHAPES
    if not slope(low) > 0 > slope(high):
        return None
    shape = float(optimize.brentq(slope, low, high))
    with np.errstate(over="ignore"):
        return shape, float(longest * (np.exp(shape * log_windows).sum() / len(ages)) ** (1 / shape))


def mean_cumulative_failures(history: History, counted: Failures) -> tuple[Floats, Floats]:
    """Nelson's estimate: each failure adds one over the number of positions watched at its age."""
    ages, failures = np.unique(counted.age, return_counts=True)
    watched = len(history) - np.searchsorted(np.sort(history.length), ages * (1 - 1e-12))
    return ages, np.cumsum(failures / watched)


def _sentence(laplace: float | None, p: float | None, shape: float | None, by_chance: float) -> str:
    if laplace is None or p is None:
        return "The log holds too few failures to test for a trend."
    evidence = f"Laplace {laplace:.2f}, " + ("p < 0.001" if p < 0.001 else f"p = {formatting.number(p, 2)}")
    if shape is not None:
        evidence += f"; Crow-AMSAA shape {formatting.number(shape, 3)}"
    if p >= SIGNIFICANCE:
        return f"Laplace's test, which ignores overhauls, sees no clear trend by itself ({evidence})."
    if by_chance >= EXPLAINED:
        return (
            f"Failures seem to come {'faster' if laplace > 0 else 'more slowly'} ({evidence}). But with lives like "
            f"these, repairs that are as good as new look so in about {formatting.percent(by_chance, 1)} of logs."
        )
    if laplace > 0:
        finding = "Repairs are not as good as new: failures come ever faster"
    else:
        finding = "Repairs are not as good as new, or conditions have changed: failures come ever more slowly"
    return f"{finding} ({evidence}). One life model does not describe the whole log."
