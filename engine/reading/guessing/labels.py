"""Which columns name the asset, the component and the failure mode."""

import re

from engine.base.notes import Note
from engine.base.text import shown
from engine.reading.cells.kinds import Kind, sample
from engine.reading.cells.vocabulary import notions
from engine.reading.guessing.columns import Columns
from engine.reading.guessing.notes import guessed


def guess_labels(columns: Columns, is_log: bool) -> list[Note]:
    headers = columns.table.headers
    assets = columns.ranked("asset", test=columns.is_filled)
    if is_log:
        fullest = max(map(columns.filled, assets), default=0)  # an order may name its location and no equipment
        assets.sort(key=lambda place: (columns.filled(place) < 0.7 * fullest, not columns.repeats(place)))
    columns.give("asset", *assets, columns.best("id", test=columns.repeats))
    columns.give("component", columns.best("component", test=columns.is_filled))

    def is_named_failure(place: int) -> bool:
        return notions(headers[place]).get("status") == 1 and columns.table.kinds[place] == Kind.TEXT

    columns.give("mode", columns.best("mode", test=columns.is_filled), *columns.free(is_named_failure))
    if not is_log or "component" in columns.roles:
        return []

    def looks_like_ids(place: int) -> bool:
        names = sample(columns.table.columns[place])
        is_short = all(len(name) < 25 and (len(name) < 4 or re.search(r"\d", name)) for name in names)
        is_text = columns.table.kinds[place] == Kind.TEXT or (place == 0 and all(map(str.isdigit, names)))
        return (
            bool(names)
            and is_text
            and (is_short or place == 0)
            and columns.repeats(place)
            and not notions(headers[place])
        )

    if columns.give("asset", *columns.free(looks_like_ids)):
        text = f"Column {shown(headers[columns.roles['asset']])} was taken to name the asset."
        return [guessed(text, "asset")]
    return []
