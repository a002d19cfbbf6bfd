"""Many samples, cut into batches that are fitted as one array."""

import numpy as np

from engine.base.arrays import Floats
from engine.fitting.diagnosis import linked_parameters
from engine.fitting.fit import Fit
from engine.models.model import Model

BATCH_RUNS, BATCH_ROWS = 250, 60_000


@np.errstate(all="ignore")
def estimates_of(fit: Fit, of_curve: bool = False) -> Floats:
    """The parameters in order: infinite where one ran off, and NaN where it is unknown or no longer matters.

    With `of_curve`, one that the data do not pin down has the value that it has in the fitted curve.
    """
    values = np.array([np.nan if value is None else value for value in fit.params.values()])
    if fit.optimum is None or not np.isnan(values).any():
        return values
    ended = unlinked(fit.model, linked_parameters(fit.model, fit.optimum, fit.optimum.z))
    return np.where(np.isnan(values) & (np.isinf(ended) | of_curve), ended, values)


def linked(model: Model, values: Floats) -> Floats:
    """The first axis runs over the parameters."""
    return np.array([parameter.domain.link(own) for parameter, own in zip(model.parameters, values)])


def unlinked(model: Model, links: Floats) -> Floats:
    return np.array([parameter.domain.unlink(own) for parameter, own in zip(model.parameters, links)])


def batch_sizes(runs: int, rows: int, most: int = BATCH_RUNS) -> list[int]:
    """How runs on samples of this many rows are cut up. It never depends on the workers, so neither do the numbers."""
    size = max(1, min(most, BATCH_ROWS // max(rows, 1)))
    return [min(size, runs - first) for first in range(0, runs, size)]
