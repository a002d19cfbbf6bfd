"""Failure modes in series: a unit lasts until the first of them strikes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from engine.analysis.findings import Findings
from engine.analysis.fits.assessment import B10
from engine.base import formatting
from engine.base.arrays import Floats
from engine.base.notes import Note
from engine.base.text import listed
from engine.data.lifedata import LifeData
from engine.models.distribution import Distribution

INDEPENDENCE = "The modes are assumed to act independently: curing one would not change the others."


@dataclass(frozen=True, eq=False)
class ModeSeries:
    lives: Mapping[str, Distribution]  # by mode
    data: LifeData  # of the whole unit
    notes: tuple[Note, ...]

    def sf(self, ages: ArrayLike) -> Floats:
        return np.asarray(np.exp(-sum(life.cum_hazard(ages) for life in self.lives.values())))

    def hazard_shares(self, ages: Floats) -> dict[str, Floats]:
        hazards = np.array([life.hazard(ages) for life in self.lives.values()])
        with np.errstate(invalid="ignore"):
            return dict(zip(self.lives, hazards / hazards.sum(axis=0)))

    @property
    def b10(self) -> float:
        """No later than any mode's own, and no earlier than when each has taken an equal part of the tenth."""
        level = -np.log1p(-B10)
        low, high = (min(life.age_at(level / n) for life in self.lives.values()) for n in (len(self.lives), 1))
        high = min(high, 1e6 * self.data.oldest)
        if self.sf(high) > 1 - B10 + 1e-9:
            return np.inf
        if not self.sf(low) > 1 - B10 > self.sf(high):
            return float(low if self.sf(low) <= 1 - B10 else high)
        return float(optimize.brentq(lambda age: self.sf(age) - (1 - B10), low, high, xtol=1e-300, rtol=1e-10))

    @property
    def sentence(self) -> str:
        ages = np.array([0.05, 0.9]) * self.data.oldest
        shares = self.hazard_shares(ages)
        young, old = (max(shares, key=lambda mode: np.nan_to_num(shares[mode][end])) for end in (0, 1))
        early, late = (formatting.age(age, self.data.unit, 2) for age in ages)
        return (
            f"With all modes together, 10 % of units fail by {formatting.age(self.b10, self.data.unit)}. "
            f"The largest share of the hazard is {young} at {early} ({formatting.percent(shares[young][0], 2)}), "
            f"and {old} at {late} ({formatting.percent(shares[old][1], 2)})."
        )


def series_of_modes(modes: Sequence[Findings], whole: LifeData) -> ModeSeries | None:
    """From the model that is chosen for each mode. None unless at least two have a fit."""
    lives = {mode.name: mode.chosen.life for mode in modes if mode.chosen and mode.chosen.life}
    notes = [Note("independent-modes", INDEPENDENCE)]
    if missing := [mode.name for mode in modes if mode.name not in lives]:
        text = f"These modes have no fit and are left out, so the whole looks better than it is: {listed(missing)}."
        notes.append(Note("modes-left-out", text, warning=True))
    return ModeSeries(lives, whole, tuple(notes)) if len(lives) > 1 else None
