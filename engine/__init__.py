"""Bathtub's library: read a failure log, fit lifetime models, and work with the distributions.

The names below are the public interface. They load on first use, so that the window can open before numerics do.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from engine.data.lifedata import LifeData
    from engine.decisions.burn_in import best_burn_in
    from engine.decisions.phases import life_phases
    from engine.decisions.replacement import best_replacement
    from engine.errors import InputError
    from engine.fitting.bounds import bounds
    from engine.fitting.fit import Fit
    from engine.fitting.fitter import compare, fit
    from engine.fitting.goodness import goodness_of_fit
    from engine.library import analyse
    from engine.models.builder import join
    from engine.models.catalogue import MODELS
    from engine.models.distribution import Distribution, distribution
    from engine.reading.read import load
    from engine.simulation.censoring import Censoring
    from engine.simulation.sampling import sample
    from engine.simulation.study import simulate

__version__ = "1.0.0"
__all__ = [
    "MODELS",
    "Censoring",
    "Distribution",
    "Fit",
    "InputError",
    "LifeData",
    "analyse",
    "best_burn_in",
    "best_replacement",
    "bounds",
    "compare",
    "distribution",
    "fit",
    "goodness_of_fit",
    "join",
    "life_phases",
    "load",
    "sample",
    "simulate",
]

_HOMES = {
    "MODELS": "models.catalogue",
    "Censoring": "simulation.censoring",
    "Distribution": "models.distribution",
    "Fit": "fitting.fit",
    "InputError": "errors",
    "LifeData": "data.lifedata",
    "analyse": "library",
    "best_burn_in": "decisions.burn_in",
    "best_replacement": "decisions.replacement",
    "bounds": "fitting.bounds",
    "compare": "fitting.fitter",
    "distribution": "models.distribution",
    "fit": "fitting.fitter",
    "goodness_of_fit": "fitting.goodness",
    "join": "models.builder",
    "life_phases": "decisions.phases",
    "load": "reading.read",
    "sample": "simulation.sampling",
    "simulate": "simulation.study",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'engine' has no attribute '{name}'")
    globals()[name] = value = getattr(import_module(f"engine.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return __all__
