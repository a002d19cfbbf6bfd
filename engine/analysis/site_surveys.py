"""What is worked out for a plant as a whole."""

from collections.abc import Callable
from functools import partial

from engine.analysis.analysis import Analysis, Survey
from engine.data.history import History
from engine.plant.overview import Overview


def _overview_of(history: History) -> Overview:
    from engine.plant.counting import overview_of  # pandas is slow to load

    return overview_of(history)


def _counting(analysis: Analysis) -> Callable[[], Overview] | None:
    return partial(_overview_of, analysis.history.bare()) if analysis.history else None


OVERVIEW = Survey("Counting the failures", _counting)
