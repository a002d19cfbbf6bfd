"""How long each unit of the data was watched, or would have been had it not failed."""

import numpy as np

from engine.base.arrays import Floats
from engine.data.lifedata import LifeData

CERTAIN = 40.0  # a cumulative hazard that nothing outlasts


class Watch:
    """The reverse Kaplan-Meier estimate: the distribution of the age at which watching ends.

    A suspended unit keeps its own end. A failed unit's end is unknown, except that it came no sooner than the failure.
    """

    def __init__(self, data: LifeData) -> None:
        suspended = data.is_suspended
        self.last_seen = np.where(suspended, data.lower, data.upper)
        ages, place = np.unique(data.lower[suspended], return_inverse=True)
        ended = np.bincount(place, data.count[suspended], len(ages))

        def beyond(values: Floats) -> Floats:
            return np.bincount(np.searchsorted(ages, values), data.count, len(ages) + 1)[::-1].cumsum()[::-1][1:]

        at_risk = ended + beyond(self.last_seen) - beyond(data.entry)
        with np.errstate(divide="ignore"):
            steps = np.minimum(-np.log1p(-ended / at_risk), CERTAIN)
        self.ends = np.append(ages, np.inf)
        self._cum = np.append(0.0, steps.cumsum())  # just before each end

    def end_after(self, ages: Floats, exponential: Floats) -> Floats:
        """The ends for units that failed at these ages, from standard exponential draws."""
        level = self._cum[np.searchsorted(self.ends, ages)] + exponential
        ends: Floats = self.ends[np.searchsorted(self._cum, level, side="right") - 1]
        return ends

    def chances_after(self, ages: Floats) -> Floats:
        """A row for each age of failure, with the chance of each of `ends`."""
        lasting = np.exp(np.minimum(self._cum[np.searchsorted(self.ends, ages), None] - self._cum, 0.0))
        chances: Floats = -np.diff(lasting, append=0.0)
        return chances
