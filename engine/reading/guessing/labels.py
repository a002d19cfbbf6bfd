"""Which columns name the asset, the component and the failure mode."""

import re
from functools import partial

import numpy as np

from engine.base.notes import Note
from engine.base.text import plain_words, shown
from engine.reading.cells.kinds import Kind, sample
from engine.reading.cells.vocabulary import is_flag, notions
from engine.reading.guessing.columns import Columns
from engine.reading.guessing.notes import guessed

_SAMPLE = slice(5_000)
_NUMBERED = r"^(?!.*(order|wo|ticket|job|alarm|error|event|part|code|crew|employee))\w+ (number|no|nr|id)$"
_CLASSES = r"\b(category|class|type|priority|status|size|shift|reason)$"


def guess_labels(columns: Columns, is_log: bool) -> list[Note]:
    def is_named_failure(place: int) -> bool:
        return notions(columns.table.headers[place]).get("status") == 1 and columns.is_text(place)

    columns.give("component", columns.best("component", test=columns.is_filled))
    columns.give("mode", columns.best("mode", test=columns.is_filled), *columns.free(is_named_failure))
    assets = columns.ranked("asset", test=columns.is_filled)
    if is_log:
        fullest = max(map(columns.filled, assets), default=0)  # an order may name its location and no equipment
        assets.sort(key=lambda place: (columns.filled(place) < 0.7 * fullest, not columns.repeats(place)))
    assets += columns.ranked("id", test=columns.repeats)
    unheaded = []
    if is_log and columns.is_open("asset"):
        if not assets and "component" not in columns.roles:
            unheaded = columns.free(partial(_looks_like_ids, columns))
        elif assets and columns.means(assets[0], "place"):  # a tag says more than the line that it stands in
            unheaded = columns.free(lambda at: _looks_like_ids(columns, at) and _lies_within(columns, at, assets[0]))
    columns.give("asset", *unheaded, *assets)
    if not unheaded:
        return []
    headers = columns.table.headers
    rival = next((headers[place] for place in (*assets, *unheaded[1:])), "")
    return [guessed(f"Column {shown(headers[unheaded[0]])} was taken to name the asset.", "asset", rival)]


def _looks_like_ids(columns: Columns, place: int) -> bool:
    """A constant, a yes or no, and a phrase with a number in it name no assets."""
    header, names = columns.table.headers[place], sample(columns.table.columns[place])
    if notions(header) or re.search(_CLASSES, plain_words(header)) or (place and len(names) < 2):
        return False
    if is_flag(columns.codes(place)) and not all(map(str.isdigit, names)):
        return False
    is_short = all(
        len(name) < 25 and name.count(" ") < 3 and (len(name) < 4 or re.search(r"\d", name)) for name in names
    )
    is_numbered = (place == 0 or re.search(_NUMBERED, plain_words(header))) and all(map(str.isdigit, names))
    is_text = columns.table.kinds[place] == Kind.TEXT or bool(is_numbered)
    return bool(names) and is_text and (is_short or place == 0) and columns.repeats(place)


def _lies_within(columns: Columns, place: int, wider: int) -> bool:
    """Each of its names comes several times, and always with the same one of the wider column's fewer names."""
    own, others = (columns.table.columns[at].take(_SAMPLE).compact().folded().codes for at in (place, wider))
    names, pairs = len(np.unique(own)), np.unique([own, others], axis=1).shape[1]
    return len(np.unique(others)) < names == pairs <= len(own) / 2
