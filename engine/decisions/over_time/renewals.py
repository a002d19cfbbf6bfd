"""How often repairs that are as good as new would show a trend.

Laplace's test takes failures to come at a constant rate. Units that wear out from new fail ever faster at first, and
units that die young fail in bursts, so both look like a trend although each repair is perfect.
"""

import math

import numpy as np

from engine.base.arrays import Floats
from engine.base.progress import checkpoint
from engine.data.history import History
from engine.data.lifedata import LifeData
from engine.data.survival import kaplan_meier

_DRAWS = 300_000  # of failures, over all simulated logs
_FEWEST_LOGS, _MOST_LOGS = 30, 400


def renewal_p(history: History, laplace: float) -> float:
    """Two-sided, from simulated logs with the same windows, whose gaps are drawn from those seen."""
    # A position that never failed adds nothing to the statistic, and may be immune to this kind of failure.
    history = history.take(np.unique(history.failures.position))
    gaps, shares = _gaps(history)
    random = np.random.default_rng(0)
    logs = int(np.clip(_DRAWS // (len(history.failures) + len(history)), _FEWEST_LOGS, _MOST_LOGS))
    block = len(history.failures) // len(history) + 2
    statistics = np.array([_simulated(history.length, gaps, shares, block, random) for _ in range(logs)])
    spread = float(statistics.std(ddof=1))
    return math.erfc(abs(laplace - statistics.mean()) / spread / math.sqrt(2)) if spread > 0 else 0.0


def _gaps(history: History) -> tuple[Floats, Floats]:
    """The Kaplan-Meier estimate of the time from one failure to the next: its ages, and the share reached by each."""
    position, age = history.failures.position, history.failures.age
    closed = np.where(np.diff(position, prepend=-1) == 0, np.diff(age, prepend=0.0), age)
    last = np.zeros(len(history))
    last[position] = age
    closed, still_open = closed[closed > 0], np.maximum(history.length - last, 0)
    seen = kaplan_meier(LifeData(np.append(closed, still_open), np.append(closed, still_open + np.inf)))
    return seen.ages, 1 - seen.reliability


def _simulated(windows: Floats, gaps: Floats, shares: Floats, block: int, random: np.random.Generator) -> float:
    """Laplace's statistic of one log. A draw beyond the estimate's last step is a gap that never ends."""
    checkpoint()
    reached, lead, variance, gaps = np.zeros(len(windows)), 0.0, 0.0, np.append(gaps, np.inf)
    while len(windows):
        drawn = gaps[np.searchsorted(shares, random.random((len(windows), block)))]
        ages = reached[:, None] + np.cumsum(drawn, axis=1)
        inside = ages < windows[:, None]
        lead += float((ages - windows[:, None] / 2)[inside].sum())
        variance += float(inside.sum(axis=1) @ windows**2) / 12
        windows, reached = windows[inside[:, -1]], ages[inside[:, -1], -1]
        block = max(block, min(2 * block, _DRAWS // (len(windows) + 1)))  # so that a long window takes few rounds
    return lead / math.sqrt(variance) if variance else 0.0
