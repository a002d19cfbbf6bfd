"""Many short texts as slices of one buffer. A million of them are compared, or sent to another process, at a stroke."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import overload

import numpy as np

from engine.base.arrays import Ints

WIDEST = 64  # bytes that can be read from any start: the buffer ends in this much padding
_LONGEST_COMPARED = 256
_WORD_MASKS = np.array([(1 << 8 * length) - 1 for length in range(9)], dtype=np.uint64)


class Packed(Sequence[str]):
    """Text `i` is the UTF-8 in `buffer[starts[i]:stops[i]]`, without outer spaces."""

    def __init__(self, buffer: bytes, starts: Ints, stops: Ints) -> None:
        self.buffer, self.starts, self.stops = buffer, starts, stops

    @classmethod
    def of(cls, texts: Sequence[str]) -> Packed:
        if isinstance(texts, Packed):
            return texts
        encoded = [text.encode(errors="replace") for text in texts]
        lengths = np.fromiter(map(len, encoded), dtype=np.int64, count=len(encoded))
        stops = np.cumsum(lengths)
        return cls(b"".join([*encoded, bytes(WIDEST)]), stops - lengths, stops)

    def __len__(self) -> int:
        return len(self.starts)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> Packed: ...
    def __getitem__(self, index: int | slice) -> str | Packed:
        if isinstance(index, slice):
            return self.take(index)
        return self.buffer[self.starts[index] : self.stops[index]].decode().strip()

    def __iter__(self) -> Iterator[str]:
        for first in range(0, len(self), 10_000):
            part = self[first : first + 10_000]
            for start, stop in zip(part.starts.tolist(), part.stops.tolist()):
                yield self.buffer[start:stop].decode().strip()

    @property
    def lengths(self) -> Ints:
        return self.stops - self.starts

    def take(self, indices: Ints | slice) -> Packed:
        return Packed(self.buffer, self.starts[indices], self.stops[indices])

    def characters(self, width: int) -> Ints:
        """A row of `width` bytes from the start of each text. Past a text's end they mean nothing."""
        windows = np.ndarray(len(self.buffer) - width + 1, f"V{width}", self.buffer, strides=(1,))
        return windows[self.starts].view(np.uint8).reshape(len(self), width)

    def fingerprints(self) -> Ints:
        """64 bits that equal texts share. Very long texts are taken to differ, to spare reading them."""
        words = np.ndarray(len(self.buffer) - 7, "<u8", self.buffer, strides=(1,))
        lengths = self.lengths
        is_long = lengths > _LONGEST_COMPARED
        lengths = np.where(is_long, 0, lengths)
        prints: Ints = words[self.starts] & _WORD_MASKS[np.minimum(lengths, 8)]  # a short text is its own fingerprint
        longer = np.flatnonzero(lengths > 8)
        for offset in range(8, int(lengths.max(initial=0)), 8):
            left = lengths[longer] - offset
            word = words[self.starts[longer] + offset] & _WORD_MASKS[np.minimum(left, 8)]
            prints[longer] = mixed_bits(prints[longer]) ^ word
            longer = longer[left > 8]
        prints[is_long] = mixed_bits(self.starts[is_long].astype(np.uint64) + np.uint64(1))
        return prints


def distinct(prints: Ints) -> tuple[Ints, Ints]:
    """Where each different fingerprint first comes, and for every one the number of its kind. Quicker than sorting."""
    first = np.zeros(len(prints), dtype=np.int32)
    rows, keys = np.arange(len(prints), dtype=np.int32), prints
    while len(rows):  # each round settles those that have a slot of the table to themselves
        keys = mixed_bits(keys)
        bits = len(rows).bit_length() + 1
        slots = (keys >> np.uint64(64 - bits)).view(np.int64)
        table = np.empty(1 << bits, dtype=np.int32)
        table[slots[::-1]] = np.arange(len(rows), dtype=np.int32)[::-1]
        owners = table[slots]
        first[rows] = rows[owners]
        is_open = keys[owners] != keys
        rows, keys = rows[is_open], keys[is_open]
    is_first = first == np.arange(len(first), dtype=np.int32)
    return np.flatnonzero(is_first), (np.cumsum(is_first, dtype=np.int32) - 1)[first]


def mixed_bits(words: Ints) -> Ints:
    """The finaliser of SplitMix64: one to one, and every bit moves every other."""
    mixed = words ^ (words >> np.uint64(30))
    mixed *= np.uint64(0xBF58476D1CE4E5B9)
    mixed ^= mixed >> np.uint64(27)
    mixed *= np.uint64(0x94D049BB133111EB)
    mixed ^= mixed >> np.uint64(31)
    return mixed
