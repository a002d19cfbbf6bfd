"""Bathtub's library: read a failure log, fit lifetime models, and work with the distributions.

The names below are the public interface. They load on first use, so that the window can open before numerics do.
"""

from typing import TYPE_CHECKING

from engine.base.doors import offered

if TYPE_CHECKING:
    from engine.base.errors import InputError
    from engine.commands.library import analyse
    from engine.data.lifedata import LifeData
    from engine.decisions.one_model.burn_in import best_burn_in
    from engine.decisions.one_model.phases import life_phases
    from engine.decisions.one_model.replacement import best_replacement
    from engine.factors.demonstration import demonstrate
    from engine.factors.regression.ranking import regress
    from engine.fitting.bounds import bounds
    from engine.fitting.fit import Fit
    from engine.fitting.fitter import compare, fit
    from engine.fitting.goodness import goodness_of_fit
    from engine.models.builder import join
    from engine.models.catalogue import MODELS
    from engine.models.distribution import Distribution, distribution
    from engine.reading.loading import load
    from engine.simulation.censoring import Censoring
    from engine.simulation.sampling import sample
    from engine.simulation.study import simulate
else:
    __all__, __getattr__ = offered(__name__)

__version__ = "1.1.0"


def __dir__() -> list[str]:
    return list(globals()["__all__"])
