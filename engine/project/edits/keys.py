"""Names each life by what it is and where it came from, so that an edit cannot slip onto its neighbour."""

import hashlib
from collections.abc import Iterable
from functools import cached_property
from typing import Literal

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.text import fold
from engine.data.lives import Lives
from engine.data.packed import mixed_bits
from engine.data.text_column import TextColumn

KEY = np.dtype("<u8")
FIRST_READ_KEY = np.uint64(1 << 63)  # the keys below it count the lives that were typed in
POSITION_LABELS = ("asset", "component")

Trait = Floats | TextColumn

_NOISE_BITS = 16  # a change of unit disturbs the last bits of an age


class KeyedLives:
    """The lives as they were read. Projects save their keys, so the way that these are made must never change."""

    def __init__(self, lives: Lives) -> None:
        self.lives = lives

    @cached_property
    def keys(self) -> Ints:
        lives = self.lives
        position = [lives.labels[name] for name in POSITION_LABELS if name in lives.labels]
        alike = fingerprints([*ages(lives), last_source_rows(lives), *position])
        return _mixed(alike + twin_numbers(alike)) | FIRST_READ_KEY

    @cached_property
    def _sorted(self) -> tuple[Ints, Ints]:
        order = np.argsort(self.keys)
        return self.keys[order], order

    def find(self, keys: Ints) -> Ints:
        """The row of each key, or -1."""
        if not (keys >= FIRST_READ_KEY).any():
            return np.full(len(keys), -1)
        known, order = self._sorted
        return np.append(order, -1)[places_in(known, keys)]


def places_in(ordered: Ints, keys: Ints) -> Ints:
    """Where each key stands among the `ordered` ones, or -1."""
    if not len(ordered):
        return np.full(len(keys), -1)
    places = np.minimum(insertion_places(ordered, keys), len(ordered) - 1)
    return np.where(ordered[places] == keys, places, -1)


def insertion_places(ordered: Ints, keys: Ints, side: Literal["left", "right"] = "left") -> Ints:
    """As `np.searchsorted`, which is far quicker for a million keys if it gets them in order."""
    order, places = np.argsort(keys), np.empty(len(keys), dtype=np.intp)
    places[order] = np.searchsorted(ordered, keys[order], side)
    return places


def ages(lives: Lives, scale: float = 1.0) -> list[Trait]:
    data = lives.data
    return [data.lower * scale, data.upper * scale, data.entry * scale, data.count]


def last_source_rows(lives: Lives) -> Floats:
    """0 for a life that came from no row."""
    rows = np.zeros(len(lives))
    if origins := lives.origins:
        has_rows = origins.stop > origins.first
        rows[has_rows] = origins.places.rows[origins.order[origins.stop[has_rows] - 1]]
    return rows


def fingerprints(traits: Iterable[Trait]) -> Ints:
    """64 bits for each life, equal where all its traits are, and the same on every machine."""
    total: Ints = np.zeros(1, dtype=KEY)
    for trait in traits:
        total = _mixed(total + _bits(trait))
    return total


def twin_numbers(values: Ints) -> Ints:
    """How many equal values come before each."""
    ordered, numbers = np.sort(values), np.zeros(len(values), dtype=KEY)
    if (ordered[1:] == ordered[:-1]).any():  # seldom, and a stable sort is slow
        numbers[np.argsort(values, kind="stable")] = np.arange(len(values)) - np.searchsorted(ordered, ordered)
    return numbers


def _bits(trait: Trait) -> Ints:
    if isinstance(trait, TextColumn):
        used = trait.compact()
        texts = (fold(name).encode("utf-8", "replace") for name in used.names)
        digests = b"".join(hashlib.blake2b(text, digest_size=8).digest() for text in texts)
        return np.frombuffer(digests, dtype=KEY)[used.codes]
    bits: Floats = (trait.astype(float) + 0.0).view(np.uint64)  # adding 0 turns -0 into 0
    bits += np.uint64(1 << (_NOISE_BITS - 1))
    bits >>= np.uint64(_NOISE_BITS)
    return bits


def _mixed(values: Ints) -> Ints:
    """A step of SplitMix64."""
    return mixed_bits(values + np.uint64(0x9E3779B97F4A7C15))
