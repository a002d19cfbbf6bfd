"""Lives and the ledger as rows of a table, and as JSON."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.base.formatting import with_unit
from engine.data.lives import Lives
from engine.reading.layouts.layout import LABELS
from engine.reading.ledger import Entry, Fate, Ledger
from engine.reading.reading import Reading

if TYPE_CHECKING:
    from pandas import DataFrame

LEDGER_HEADERS = ("file", "row", "fate", "reason")


def life_rows(lives: Lives, by: str = "") -> Iterator[Sequence[object]]:
    """Headers, then the lives, in a form that Bathtub reads back."""
    columns = _life_columns(lives, by)
    yield [with_unit(name, lives.data.unit) if name in ("lower", "upper", "entry") else name for name in columns]
    yield from zip(*columns.values())


def lives_frame(lives: Lives, by: str = "") -> "DataFrame":
    """A suspension's `upper` is infinite. The unit of the ages is in `attrs`."""
    import pandas as pd

    frame = pd.DataFrame(_life_columns(lives, by)).assign(upper=lives.data.upper)
    frame.attrs["unit"] = lives.data.unit
    return frame.assign(**{name: pd.to_datetime(frame[name]) for name in ("began", "ended") if name in frame})


class LedgerRows:
    """Every row of the files that holds anything, or those of one fate, in their order. Each is built on demand."""

    def __init__(self, ledger: Ledger, fate: Fate | None = None) -> None:
        self._ledger = ledger
        skipped = ledger.skipped if fate in (None, Fate.IGNORED) else ()
        own, files = ledger.indices(fate), ledger.places.files
        if skipped:  # these get the indices -1, -2, …
            keys = [(files.names.index(entry.file) << 32) + entry.row for entry in skipped]
            places = np.searchsorted((files.codes[own].astype(np.int64) << 32) + ledger.places.rows[own], keys)
            own = np.insert(own, places, -1 - np.arange(len(skipped)))
        self._indices = own

    def __len__(self) -> int:
        return len(self._indices)

    def __getitem__(self, row: int) -> Entry:
        index = int(self._indices[row])
        return self._ledger[index] if index >= 0 else self._ledger.skipped[-1 - index]

    def cells(self, row: int) -> Sequence[object]:
        entry = self[row]
        return entry.file, entry.row, entry.fate.label, entry.reason

    def table(self, rows: Iterable[int] | None = None) -> Iterator[Sequence[object]]:
        """With its headers."""
        yield LEDGER_HEADERS
        yield from map(self.cells, range(len(self)) if rows is None else rows)


def ledger_rows(ledger: Ledger) -> Iterator[Sequence[object]]:
    return LedgerRows(ledger).table()


def reading_as_json(reading: Reading) -> dict[str, Any]:
    data, ledger = reading.lives.data, reading.ledger
    columns = _life_columns(reading.lives, reading.recipe.by)
    totals = {"units": data.units, "failures": data.failures, "suspensions": data.suspensions, "unit": data.unit}
    left_out = [{"file": e.file, "row": e.row, "reason": e.reason} for e in ledger.entries(Fate.LEFT_OUT)]
    return {
        "layout": reading.layout.name,
        "data": totals | {"rows_read": ledger.rows_read, "rows_left_out": ledger.rows_left_out},
        "ledger": {fate.name.lower(): count for fate, count in ledger.counts.items()},
        "left_out": left_out,
        "notes": [note.to_json() for note in reading.notes],
        "read_back": reading.read_back,
        "account": reading.account,
        "recipe": reading.recipe.to_dict(),
        "lives": [dict(zip(columns, life)) for life in zip(*columns.values())],
    }


def _life_columns(lives: Lives, by: str) -> dict[str, list[Any]]:
    data = lives.data
    columns: dict[str, list[Any]] = {
        "lower": data.lower.tolist(),
        "upper": [None if upper == np.inf else upper for upper in data.upper.tolist()],
        "entry": data.entry.tolist(),
        "count": data.count.astype(np.int64).tolist(),
        "state": np.select([~data.is_suspended, lives.running], ["failed", "running"], "removed").tolist(),
    }
    for name in dict.fromkeys((*LABELS, by)):
        if name in lives.labels:
            columns[f"{name} (label)" if name in columns else name] = lives.labels[name].tolist()
    for name, dates in (("began", lives.start), ("ended", lives.end)):
        if dates is not None:
            columns[name] = np.datetime_as_string(dates, unit="s").tolist()
    if lives.origins is not None:
        places, origins = lives.origins.places, lives.origins
        numbers = [f"{row}" for row in places.rows[origins.order].tolist()]
        if len(places.files.names) > 1:
            numbers = [f"{file}:{row}" for file, row in zip(places.files.take(origins.order).tolist(), numbers)]
        spans = zip(origins.first.tolist(), origins.stop.tolist())
        columns["source rows"] = [" + ".join(numbers[first:stop]) for first, stop in spans]
    return columns
