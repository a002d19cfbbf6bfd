"""The lives with the edits applied."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.data.lifedata import LifeData
from engine.data.lives import Lives
from engine.data.text_column import TextColumn
from engine.project.edits.keys import KEY, KeyedLives, places_in
from engine.project.edits.record import LIFE, NUMBERS, Edits


def no_lives(unit: str) -> Lives:
    return Lives.of(LifeData([], unit=unit))


def records(lives: Lives, rows: Ints) -> Floats:
    """Those lives as an array of `LIFE`, with no keys."""
    found = np.zeros(len(rows), LIFE)
    for name in NUMBERS:
        found[name] = getattr(lives.data, name)[rows]
    found["running"] = lives.running[rows]
    return found


class Sheet:
    """The rows of the data table: the files' lives that were not deleted, then the added ones. The excluded are there.

    An edit whose life is not among those `read` has no effect.
    """

    def __init__(self, read: KeyedLives, edits: Edits) -> None:
        self.read, self.edits = read, edits
        self._added_keys = np.ascontiguousarray(edits.added["key"])
        self._length = len(read.lives) + len(self._added_keys)
        # Each row's place among the lives read and added: unlike its number, this outlasts a deletion.
        self.places = np.flatnonzero(~self._marked(edits.deleted))
        whole = self._whole() if len(edits.written) or edits.labels or edits.own_labels else read.lives
        self.lives = whole.take(self.places) if len(self.places) < self._length else whole
        self.excluded = self._marked(edits.excluded)[self.places]

    def __len__(self) -> int:
        return len(self.places)

    @cached_property
    def fitted(self) -> Lives:
        return self.lives.take(self.fitted_rows) if self.excluded.any() else self.lives

    @cached_property
    def fitted_rows(self) -> Ints:
        return np.flatnonzero(~self.excluded)

    @cached_property
    def is_added(self) -> Mask:
        return self.places >= len(self.read.lives)

    @cached_property
    def is_edited(self) -> Mask:
        """Has a cell that the files do not give. A table without files has no edits in this sense."""
        keys = np.concatenate([self.edits.written["key"], *(own.keys for own in self.edits.labels.values())])
        return self._marked(keys if len(self.read.lives) else keys[:0])[self.places]

    def keys(self, rows: Ints) -> Ints:
        """Rows past the end are lives yet to be added."""
        keys = np.empty(len(rows), KEY)
        is_new = rows >= len(self)
        keys[is_new] = rows[is_new] - len(self) + (int(self._added_keys[-1]) + 1 if len(self._added_keys) else 0)
        keys[~is_new] = np.concatenate([self.read.keys, self._added_keys])[self.places[rows[~is_new]]]
        return keys

    def _find(self, keys: Ints) -> Ints:
        added = places_in(self._added_keys, keys)
        return np.where(added < 0, self.read.find(keys), added + len(self.read.lives))

    def _marked(self, keys: Ints) -> Mask:
        marked = np.zeros(self._length + 1, dtype=bool)  # the last entry takes what is not found
        marked[self._find(keys)] = True
        return marked[:-1]

    def _whole(self) -> Lives:
        lives, written = self.read.lives, self.edits.written
        places = self._find(written["key"])

        def longer(values: Floats, filling: object = 0) -> Floats:
            return np.concatenate([values, np.full(self._length - len(values), filling, dtype=values.dtype)])

        def overwritten(name: str, values: Floats) -> Floats:
            column = longer(values)
            column[places[places >= 0]] = written[name][places >= 0]
            return column

        lower, upper, entry, count = (overwritten(name, getattr(lives.data, name)) for name in NUMBERS)
        origins = lives.origins
        return Lives(
            LifeData(lower, upper, entry, count, lives.data.unit, lives.data.only_rate),
            overwritten("running", lives.running),
            {name: self._label(name) for name in (*lives.labels, *self.edits.own_labels)},
            origins and replace(origins, first=longer(origins.first), stop=longer(origins.stop)),
            None if lives.start is None else longer(lives.start, "NaT"),
            None if lives.end is None else longer(lives.end, "NaT"),
            lives.links and lives.links.padded(self._length),
        )

    def _label(self, name: str) -> TextColumn:
        column = self.read.lives.labels.get(name, TextColumn.filled(0))
        if len(column) < self._length:
            column = TextColumn.joined([column, TextColumn.filled(self._length - len(column))])
        if own := self.edits.labels.get(name):
            places, codes = self._find(own.keys), column.codes.copy()
            codes[places[places >= 0]] = own.texts.codes[places >= 0] + len(column.names)
            column = TextColumn(codes, (*column.names, *own.texts.names))
        return column
