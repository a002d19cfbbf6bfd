"""Edits as JSON and plain arrays, for the project file."""

from collections.abc import Callable
from typing import Any

import numpy as np

from engine.base.arrays import Ints
from engine.base.errors import InputError
from engine.data.lifedata import LifeData
from engine.data.text_column import TextColumn
from engine.project.archive import typed
from engine.project.edits.keys import KEY
from engine.project.edits.record import LIFE, Edits, Relabelled

_CELL = np.dtype([("key", KEY), ("text", "<u4")])


def stored_edits(edits: Edits) -> tuple[dict[str, Any], dict[str, bytes]]:
    """The entry for the JSON, and the members of the zip."""
    members = {f"edits/{name}": getattr(edits, name).tobytes() for name in ("written", "excluded", "deleted")}
    for number, own in enumerate(edits.labels.values(), 1):
        cells = np.empty(len(own.keys), _CELL)
        cells["key"], cells["text"] = own.keys, own.texts.codes
        members[f"edits/labels/{number}"] = cells.tobytes()
    labels = [{"column": name, "texts": list(own.texts.names)} for name, own in edits.labels.items()]
    return {"labels": labels, "own_labels": edits.own_labels}, members


def restored_edits(saved: Any, member: Callable[[str], bytes]) -> Edits:
    written = np.frombuffer(member("edits/written"), LIFE)
    _ascending(written["key"])
    LifeData(written["lower"], written["upper"], written["entry"], written["count"])  # refuses an impossible life
    labels = {}
    for number, entry in enumerate(saved["labels"], 1):
        cells, texts = np.frombuffer(member(f"edits/labels/{number}"), _CELL), _texts(entry["texts"])
        if (cells["text"] >= len(texts)).any():
            raise InputError("An edited label has no text.")
        column = TextColumn(cells["text"].astype(np.int32), texts)
        labels[typed(entry["column"], str)] = Relabelled(_ascending(cells["key"].copy()), column)
    excluded, deleted = (_ascending(np.frombuffer(member(f"edits/{name}"), KEY)) for name in ("excluded", "deleted"))
    return Edits(written, labels, excluded, deleted, _texts(saved["own_labels"]))


def _texts(saved: Any) -> tuple[str, ...]:
    return tuple(typed(text, str) for text in typed(saved, list))


def _ascending(keys: Ints) -> Ints:
    if not (keys[1:] > keys[:-1]).all():
        raise InputError("Its edits are out of order.")
    return keys
