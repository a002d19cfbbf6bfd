"""A model keeps one place in the palette, in every plot, list and report."""

import zlib

from engine.models.catalogue import MODELS

# The default models take the ten solid lines, and the most used of them the strongest colours.
_FIRST = (
    "weibull",
    "lognormal",
    "additive_weibull",
    "hwep",
    "exponential",
    "clfr",
    "weibull_ww",
    "omega",
    "weibull_lindley",
    "lomax_lindley",
)
_PLACES = {model: place for place, model in enumerate(dict.fromkeys((*_FIRST, *MODELS)))}
_PLACES_FOR_OWN = 15


def colour_of(model: str) -> int:
    return _PLACES.get(model, len(_PLACES) + zlib.crc32(model.encode()) % _PLACES_FOR_OWN)
