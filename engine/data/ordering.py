"""Work on values in numbered groups, for all groups at once."""

import numpy as np

from engine.base.arrays import Floats, Ints


def sorting(groups: Ints, values: Floats) -> Ints:
    """The order by group, then by value, with ties as they came: `np.lexsort`, but several times quicker."""
    steps = np.diff(groups)
    if ((steps > 0) | ((steps == 0) & (np.diff(values) >= 0))).all():
        return np.arange(len(groups))
    keys = values - values.min()
    if not (keys.max() < 2**31 and (keys == np.floor(keys)).all()):  # as whole seconds within 68 years are
        keys = np.unique(values, return_inverse=True)[1]
    key_bits, place_bits = int(keys.max()).bit_length(), len(keys).bit_length()
    if groups.min() >= 0 and int(groups.max()).bit_length() + key_bits + place_bits <= 64:  # one sort does it all
        both = groups.astype(np.uint64) << key_bits | keys.astype(np.uint64)
        packed = np.sort(both << place_bits | np.arange(len(keys), dtype=np.uint64))
        return np.asarray(packed & (1 << place_bits) - 1, dtype=np.int64)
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
