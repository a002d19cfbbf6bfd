"""Work on values in numbered groups, for all groups at once."""

import numpy as np

from engine.arrays import Floats, Ints


def sorting(groups: Ints, values: Floats) -> Ints:
    """The order by group, then by value, with ties as they came: `np.lexsort`, but several times quicker."""
    steps = np.diff(groups)
    if ((steps > 0) | ((steps == 0) & (np.diff(values) >= 0))).all():
        return np.arange(len(groups))
    keys = values - values.min()
    if not (keys.max() < 2**31 and (keys == np.floor(keys)).all()):  # as whole seconds within 68 years are
        keys = np.unique(values, return_inverse=True)[1]
    by_value = _stable_order(keys)
    return by_value[_stable_order(groups[by_value])]


def _stable_order(keys: Ints) -> Ints:
    """A plain sort uses the processor's vector instructions, so each key carries its own place."""
    return np.sort(keys.astype(np.int64) << 32 | np.arange(len(keys))) & 0xFFFFFFFF


def running_max(groups: Ints, values: Floats) -> Floats:
    """Starting afresh in each group; `groups` is sorted. Complex numbers compare by their real part first."""
    pairs = np.empty(len(values), dtype=complex)
    pairs.real, pairs.imag = groups, values
    return np.maximum.accumulate(pairs).imag
