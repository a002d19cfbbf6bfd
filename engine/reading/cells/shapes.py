"""Cells grouped by their shape, such as `00/00/0000 0:00 PM`.

A column of a million dates or numbers has only a few shapes. Each is parsed once, and its fields are then cut from all
its cells at a stroke.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.progress import checkpoint
from engine.base.text import tidy
from engine.data.packed import WIDEST, Packed, distinct

_TO_SHAPE = str.maketrans("123456789", "0" * 9)
_BATCH = 30_000  # cells: few enough to stay in the processor's cache


class Shaped(NamedTuple):
    shape: str
    places: Ints
    characters: Ints  # a row for each cell, with one byte for each letter of the shape

    def floats(self) -> Floats:
        """For shapes that are plain numbers, with a decimal point or comma."""
        pointed = np.where(self.characters == ord(","), np.uint8(ord(".")), self.characters)
        return pointed.view(f"S{len(self.shape)}").ravel().astype(float)


def shape_of(text: str) -> str:
    return tidy(text).translate(_TO_SHAPE)


def by_shape(texts: Sequence[str]) -> Iterator[Shaped]:
    """Blank cells are passed over. Those too long to be a date or a number get the shape `long`."""
    packed = Packed.of(texts)
    for first in range(0, len(packed), _BATCH):
        batch = packed[first : first + _BATCH]
        lengths = batch.lengths
        for length in np.flatnonzero(np.bincount(np.minimum(lengths, WIDEST + 1))[1:]).tolist():
            checkpoint()
            if length == WIDEST:
                places = np.flatnonzero(lengths > WIDEST)
                yield Shaped("long", first + places, np.zeros((len(places), 0), dtype=np.uint8))
            else:
                places = np.flatnonzero(lengths == length + 1)
                yield from _of_one_length(batch.take(places), length + 1, first + places)


def _of_one_length(texts: Packed, length: int, places: Ints) -> Iterator[Shaped]:
    characters = texts.characters(length)
    digits = characters - np.uint8(ord("0"))
    shapes = characters - digits * (digits < 10)
    if (shapes == shapes[0]).all():
        groups = [np.arange(len(texts))]
    else:
        starts = np.arange(len(texts)) * length
        kinds = distinct(Packed(shapes.tobytes() + bytes(WIDEST), starts, starts + length).fingerprints())[1]
        groups = np.split(np.argsort(kinds, kind="stable"), np.cumsum(np.bincount(kinds))[:-1])
    for members in groups:
        shape = shape_of(texts[int(members[0])])
        if shape.isascii() and shape.encode() == shapes[members[0]].tobytes():
            yield Shaped(shape, places[members], characters.take(members, axis=0))
        elif shape:
            tidied = "".join(map(tidy, texts.take(members))).encode("ascii", "replace")
            yield Shaped(shape, places[members], np.frombuffer(tidied, dtype=np.uint8).reshape(len(members), -1))
