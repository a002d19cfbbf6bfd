"""Assets whose records stop long before the end of observation. They were perhaps retired."""

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.data.ordering import sorting

_CHANCE = 0.01  # of naming any asset wrongly, were events to come at random
_LEAST_SHARE = 0.05  # of the whole log's span


def silent_assets(asset: Ints, time: Floats, last: Floats, is_running: Mask, until: float) -> Ints:
    """`asset` and `time` are those of the events; `last` and `is_running` are of each asset. The most silent first."""
    tail = until - last
    if not len(time) or not (suspects := is_running & (tail > _LEAST_SHARE * (until - time.min()))).any():
        return np.zeros(0, dtype=np.int64)
    order = sorting(asset, time)
    asset, time = asset[order], time[order]
    gaps = np.diff(time) * (asset[1:] == asset[:-1])
    longest = np.zeros(len(last))
    np.maximum.at(longest, asset[1:], gaps)
    count, span = (np.bincount(asset[1:], weights, len(last)) for weights in (gaps > 0, gaps))
    with np.errstate(divide="ignore", invalid="ignore"):
        chance = (span / (span + tail)) ** count  # that all its events fell so early
    is_unlike_itself = (tail > 1.5 * longest) & (chance < _CHANCE / is_running.sum())
    is_unlike_others = (count > 0) & (count.sum() >= 5) & (tail > 3 * longest.max())
    found = np.flatnonzero(suspects & (is_unlike_itself | is_unlike_others))
    return found[np.argsort(-tail[found], kind="stable")]
