"""What is kept of many fits."""

import numpy as np

from engine.arrays import Floats
from engine.fitting.diagnosis import linked_parameters
from engine.fitting.fit import Fit

BATCH_RUNS, BATCH_ROWS = 250, 60_000


@np.errstate(all="ignore")
def estimates_of(fit: Fit) -> Floats:
    """The parameters in order: infinite where one ran off, and NaN where it is unknown or no longer matters."""
    values = np.array([np.nan if value is None else value for value in fit.params.values()])
    if fit.optimum is None or not np.isnan(values).any():
        return values
    linked = linked_parameters(fit.model, fit.optimum, fit.optimum.z)
    ended = np.array([parameter.domain.unlink(value) for parameter, value in zip(fit.model.parameters, linked)])
    return np.where(np.isnan(values) & np.isinf(ended), ended, values)


def batch_sizes(runs: int, rows: int, most: int = BATCH_RUNS) -> list[int]:
    """How runs on samples of this many rows are cut up. It never depends on the workers, so neither do the numbers."""
    size = max(1, min(most, BATCH_ROWS // max(rows, 1)))
    return [min(size, runs - first) for first in range(0, runs, size)]
