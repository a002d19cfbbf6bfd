"""From lives and a model to a fit: likelihood, search, diagnosis, bounds, goodness of fit and ranking."""

from typing import TYPE_CHECKING

from engine.base.doors import offered

if TYPE_CHECKING:
    from engine.fitting.fit import Fit
    from engine.fitting.options import DEFAULT_MODELS, METHODS
else:
    __all__, __getattr__ = offered(__name__)
