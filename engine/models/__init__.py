"""Lifetime models: blocks, the combinators that join them, the catalogue, and a distribution's properties."""

from typing import TYPE_CHECKING

from engine.base.doors import offered

if TYPE_CHECKING:
    from engine.models.builder import find_model, join
    from engine.models.catalogue import MODELS
    from engine.models.comparison import Larger
    from engine.models.description import cautions, story
    from engine.models.distribution import MOST_UNITS, Distribution
    from engine.models.exploration import MOST_SWEPT, SHARES, Exploration, Figures, Scene, Sweep, editable, values_near
    from engine.models.expressions import COMBINATORS, MAX_DEPTH
    from engine.models.model import Model
    from engine.models.parameters import Domain, Parameter
    from engine.models.presets import Preset, presets_of
    from engine.models.shape import SHAPE_TITLES, HazardShape
else:
    __all__, __getattr__ = offered(__name__)
