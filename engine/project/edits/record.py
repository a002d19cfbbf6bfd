"""The edits as a value. A life is named by its key, and every array is in order of key."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.base.formatting import counted
from engine.base.text import shown
from engine.data.text_column import TextColumn
from engine.project.edits.keys import FIRST_READ_KEY, KEY, places_in

NUMBERS = ("lower", "upper", "entry", "count")
LIFE = np.dtype([("key", KEY), *((name, "<f8") for name in NUMBERS), ("running", "?")])


@dataclass(frozen=True, eq=False)
class Relabelled:
    """The cells that were typed into one column of labels."""

    keys: Ints
    texts: TextColumn

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Relabelled)
            and np.array_equal(self.keys, other.keys)
            and self.texts.tolist() == other.texts.tolist()
        )

    def take(self, rows: Mask | Ints) -> Relabelled:
        return Relabelled(self.keys[rows], self.texts.take(rows).compact())


@dataclass(frozen=True, eq=False)
class Edits:
    written: Floats = field(default_factory=lambda: np.empty(0, LIFE))  # the added lives, then the changed ones
    labels: Mapping[str, Relabelled] = field(default_factory=dict)
    excluded: Ints = field(default_factory=lambda: np.empty(0, KEY))
    deleted: Ints = field(default_factory=lambda: np.empty(0, KEY))
    own_labels: tuple[str, ...] = ()  # the columns that no file has

    def __bool__(self) -> bool:
        return bool(len(self.written) or self.labels or len(self.excluded) or len(self.deleted))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Edits)
            and all(np.array_equal(getattr(self, n), getattr(other, n)) for n in ("written", "excluded", "deleted"))
            and (self.labels, self.own_labels) == (other.labels, other.own_labels)
        )

    @property
    def added(self) -> Floats:
        return self.written[self.written["key"] < FIRST_READ_KEY]

    @property
    def changed(self) -> Floats:
        return self.written[self.written["key"] >= FIRST_READ_KEY]

    def touched(self) -> Ints:
        """The keys of the files' lives that have any edit."""
        keys = _union(self.written["key"], self.excluded, self.deleted, *(own.keys for own in self.labels.values()))
        return keys[keys >= FIRST_READ_KEY]

    def sentences(self) -> tuple[str, ...]:
        """What the user changed, for a report. A life here is a row of the table, whatever its count."""
        told = [
            (len(self.added), "{lives} {were} typed in."),
            (len(self.changed), "The age, state or count of {lives} was changed by hand."),
            (len(self.deleted), "{lives} {were} deleted."),
            (len(self.excluded), "{lives} {were} excluded from the fit."),
        ]
        sentences = [text.format(lives=lives_text(n), were="was" if n == 1 else "were") for n, text in told if n]
        for name, own in self.labels.items():
            if count := int((own.keys >= FIRST_READ_KEY).sum()):
                sentences.append(f"The {shown(name)} of {lives_text(count)} was changed by hand.")
        return tuple(sentences)

    def excluding(self, keys: Ints) -> Edits:
        return replace(self, excluded=_union(self.excluded, keys))

    def including(self, keys: Ints) -> Edits:
        return replace(self, excluded=self.excluded[_outside(self.excluded, keys)])

    def deleting(self, keys: Ints) -> Edits:
        return replace(self.forgetting(keys), deleted=_union(self.deleted, keys[keys >= FIRST_READ_KEY]))

    def writing(self, lives: Floats) -> Edits:
        """`lives` is an array of `LIFE`."""
        merged = np.concatenate([self.written[_outside(self.written["key"], lives["key"])], lives])
        return replace(self, written=merged[np.argsort(merged["key"])])

    def labelling(self, name: str, keys: Ints, texts: TextColumn) -> Edits:
        if old := self.labels.get(name):
            kept = old.take(_outside(old.keys, keys))
            keys, texts = np.concatenate([kept.keys, keys]), TextColumn.joined([kept.texts, texts])
        if not len(keys):
            return self
        return replace(self, labels={**self.labels, name: Relabelled(keys, texts).take(np.argsort(keys))})

    def unwriting(self, keys: Ints) -> Edits:
        """With these lives' ages, states and counts as the files have them."""
        return replace(self, written=self.written[_outside(self.written["key"], keys)])

    def unlabelling(self, name: str, keys: Ints) -> Edits:
        labels = {n: own.take(_outside(own.keys, keys)) if n == name else own for n, own in self.labels.items()}
        return replace(self, labels={n: own for n, own in labels.items() if len(own.keys)})

    def forgetting(self, keys: Ints) -> Edits:
        """Without any edit of these lives."""
        edits = self.unwriting(keys).including(keys)
        for name in self.labels:
            edits = edits.unlabelling(name, keys)
        return replace(edits, deleted=self.deleted[_outside(self.deleted, keys)])


def lives_text(count: int) -> str:
    return counted(count, "life", "lives")


def _union(*keys: Ints) -> Ints:
    ordered = np.sort(np.concatenate(keys))
    return np.delete(ordered, np.flatnonzero(ordered[1:] == ordered[:-1]))


def _outside(keys: Ints, others: Ints) -> Mask:
    return places_in(np.sort(others), keys) < 0 if len(keys) else np.zeros(0, dtype=bool)
