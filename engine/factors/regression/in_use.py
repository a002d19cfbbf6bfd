"""The life at the conditions of use, as decisions need it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from engine.base.notes import Note
from engine.data.lifedata import LifeData
from engine.factors.regression.ranking import Regressions
from engine.factors.regression.regressor import Regressor
from engine.factors.stretching.likelihood import shrunk
from engine.factors.stretching.stretch import allowance_of, widening
from engine.fitting.bounds import Bounds
from engine.models.distribution import Distribution

_DRAWS = 199


@dataclass(frozen=True, eq=False)
class InUse:
    label: str
    life: Distribution
    resamples: Sequence[Distribution]  # from the normal approximation to the fit
    rivals: Mapping[str, Distribution]  # by the models that fit about as well
    data: LifeData  # each life, moved to these conditions
    bounds: Bounds | None
    doubts: tuple[Note, ...]


def in_use(
    regressor: Regressor,
    found: Regressions,
    method: str,
    confidence: float,
    seed: int,
    b_life: float,
    ages: Sequence[float],
) -> InUse | None:
    """The bounds are on that B-life and the mean, and on the reliability and hazard at those ages."""
    chosen, row = found.chosen, regressor.use_row
    if row is None or chosen.use is None or chosen.life is None:
        return None
    stretch = regressor.stretch(chosen.model)
    times = widening(allowance_of(stretch.scatter(regressor.cases.assets), row), confidence)
    return InUse(
        chosen.use.label,
        chosen.life,
        tuple(stretch.draws(row, _DRAWS, seed, times)),
        {each.model.name: each.life for each in found.rivals if each.life},
        shrunk(stretch.rescaled(), -stretch.log_factors(row[None])),
        stretch.bounds(method, confidence, row=row, widening=times, mean=True, shares=(b_life,), ages=ages),
        tuple(note for note in found.notes if note.warning),
    )
