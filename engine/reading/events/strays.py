"""A log that was kept until some day, and then holds only a stray record or two."""

import numpy as np

from engine.base.arrays import Floats

_MOST_STRAYS = 0.01  # of the records
_LEAST_SHARE = 0.05  # of the log's span, that they would add to it
_BREAK = 5  # times the gap that one in a hundred exceeds


def kept_until(times: Floats) -> float | None:
    """The last record before the strays, if there are any."""
    times = np.unique(times)
    if not (strays := int(_MOST_STRAYS * len(times))):
        return None
    gaps, before = np.diff(times), times[-strays - 1 : -1]
    is_break = gaps[-strays:] > _BREAK * np.quantile(gaps[:-strays], 0.99)
    is_break &= times[-1] - before > _LEAST_SHARE * (times[-1] - times[0])
    return float(before[is_break][0]) if is_break.any() else None
