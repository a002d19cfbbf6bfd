"""Columns of text, held as codes into a list of strings, so that work is done once for each distinct value."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.base.arrays import Ints, Mask
from engine.base.text import fold
from engine.data.packed import Packed

JOINT = " · "  # between the parts of a name that has several columns
_SAMPLE = 20_000


@dataclass(frozen=True, eq=False)
class TextColumn:
    """Row `i` holds `names[codes[i]]`. Names may repeat or be unused, except after `folded()`."""

    codes: Ints
    names: Sequence[str]

    @classmethod
    def of(cls, texts: Iterable[str]) -> TextColumn:
        places: dict[str, int] = {}
        codes = np.array([places.setdefault(text, len(places)) for text in texts], dtype=np.int32)
        return cls(codes, tuple(places))

    @classmethod
    def filled(cls, length: int, text: str = "") -> TextColumn:
        return cls(np.zeros(length, dtype=np.int32), (text,))

    @classmethod
    def joined(cls, columns: Sequence[TextColumn]) -> TextColumn:
        if len(columns) == 1:
            return columns[0]
        offsets = np.cumsum([0, *(len(column.names) for column in columns)])
        codes = np.concatenate([column.codes + offset for column, offset in zip(columns, offsets)])
        return cls(codes.astype(np.int32), tuple(name for column in columns for name in column.names))

    @classmethod
    def zipped(cls, columns: Sequence[TextColumn]) -> TextColumn:
        """Each row's texts as one. Where the first is missing, so is the whole."""
        whole = columns[0]
        for column in columns[1:]:
            pairs, codes = np.unique(
                whole.codes.astype(np.int64) * len(column.names) + column.codes, return_inverse=True
            )
            parts = ((whole.names[a], column.names[b]) for a, b in zip(*np.divmod(pairs, len(column.names))))
            whole = cls(codes.astype(np.int32), tuple(a + JOINT + b if fold(a) and fold(b) else a for a, b in parts))
        return whole

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, row: int) -> str:
        return self.names[int(self.codes[row])]

    def tolist(self) -> list[str]:
        return [self.names[code] for code in self.codes.tolist()]

    def take(self, rows: Mask | Ints | slice) -> TextColumn:
        return TextColumn(self.codes[rows], self.names)

    def counts(self) -> Ints:
        """How many rows hold each name."""
        return self._counts

    @cached_property
    def _counts(self) -> Ints:
        counts = np.bincount(self.codes, minlength=len(self.names))
        counts.flags.writeable = False
        return counts

    def commonest(self, most: int) -> list[str]:
        """Judged on a sample from all along a long column."""
        codes, counts = np.unique(self.codes[:: len(self) // _SAMPLE + 1], return_counts=True)
        return list(self._names_at(codes[np.argsort(-counts, kind="stable")[:most]]))

    def where(self, test: Callable[[str], object]) -> Mask:
        holds = np.fromiter(map(bool, map(test, self.names)), dtype=bool, count=len(self.names))
        return holds[self.codes] if holds.any() else np.zeros(len(self), dtype=bool)

    def is_written(self) -> Mask:
        """The rows that hold any text at all."""
        return (self.names.lengths > 0)[self.codes] if isinstance(self.names, Packed) else self.where(bool)

    def blanked(self, rows: Mask) -> TextColumn:
        names = self.names if "" in self.names else (*self.names, "")
        return TextColumn(np.where(rows, names.index(""), self.codes).astype(np.int32), names)

    def compact(self) -> TextColumn:
        """Without unused names."""
        is_used = self.counts() > 0
        used, codes = np.flatnonzero(is_used), (np.cumsum(is_used, dtype=np.int32) - 1)[self.codes]
        return TextColumn(codes, self._names_at(used))

    def folded(self, key: Callable[[str], str] = fold) -> TextColumn:
        """Values with the same key share one code and their commonest spelling. Code 0 is the missing value."""
        counts = self.counts()
        used = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
        spellings, places = list(self._names_at(used)), {"": 0}
        recoded = np.zeros(len(self.names), dtype=np.int32)
        recoded[used] = [places.setdefault(own, len(places)) for own in map(key, spellings)]
        codes, firsts = np.unique(recoded[used], return_index=True)
        return TextColumn(
            recoded[self.codes], ("", *(spellings[first].strip() for first in firsts[codes > 0].tolist()))
        )

    def _names_at(self, codes: Ints) -> Sequence[str]:
        if isinstance(self.names, Packed):
            return self.names.take(codes)
        return tuple(self.names[code] for code in codes.tolist())
