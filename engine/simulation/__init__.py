"""Random samples, the parametric bootstrap, bias correction and Monte Carlo studies."""

from typing import TYPE_CHECKING

from engine.base.doors import offered

if TYPE_CHECKING:
    from engine.simulation.censoring import PLANS, Censoring
    from engine.simulation.design import PRESETS, Design, Values, parse_sizes
    from engine.simulation.options import (
        FEWEST_RUNS,
        FEWEST_TEST_RUNS,
        FEWEST_UNITS,
        MOST_RUNS,
        MOST_TEST_RUNS,
        MOST_UNITS,
        STUDY_BOUNDS,
    )
    from engine.simulation.runs import Batch
    from engine.simulation.sampling import sample_source, save_sample
    from engine.simulation.study import Study, assemble, study_calls
else:
    __all__, __getattr__ = offered(__name__)
