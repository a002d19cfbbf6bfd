"""Signs that the table is in another layout."""

from collections.abc import Iterator

import numpy as np

from engine.base.notes import Note
from engine.base.text import shown
from engine.data.lives import Lives
from engine.reading.cells.kinds import Kind
from engine.reading.cells.vocabulary import notions
from engine.reading.doubts.spare_columns import spare_columns
from engine.reading.guessing.notes import other_column
from engine.reading.rows.rows import Rows

_LEAST_RISES = 6  # that many by chance would be rare


def missed_dates(rows: Rows, lives: Lives) -> Iterator[Note]:
    dated = [header for file, header, _ in spare_columns(rows, Kind.DATE) if "status" not in file.roles]
    if dated and _is_vague(rows):
        text = f"Each row was read as one life, as long as its {shown(rows.header('time'))}."
        yield _other_layout(
            text, "it is a log of events instead", f"make {shown(dated[0])} the event date", "date", dated[0]
        )


def rising_ages(rows: Rows, lives: Lives) -> Iterator[Note]:
    if "asset" not in lives.labels or lives.data.has_late_entry or not _is_vague(rows):
        return
    order, header = np.argsort(lives.labels["asset"].codes, kind="stable"), rows.header("time")
    steps = np.diff(lives.data.lower[order])[np.diff(lives.labels["asset"].codes[order]) == 0]
    if len(steps) >= _LEAST_RISES and (steps >= 0).all() and steps.any():
        text = f"Each row was read as one life, but for every asset {shown(header)} only ever rises."
        yield _other_layout(text, "it counts from when the asset was new", "make it the asset's age", "age", header)


def ages_of_a_log(rows: Rows, lives: Lives) -> Iterator[Note]:
    if rows.has("age") and not rows.has("event") and not rows.recipe.headers_of("age"):
        header = rows.header("age")
        text = f"Column {shown(header)} was read as the asset's age at each of its failures."
        yield _other_layout(text, "each row is a life of its own", "make it the length of life", "time", header)


def _is_vague(rows: Rows) -> bool:
    return not rows.recipe.headers_of("time") and "life" not in notions(rows.header("time"))


def _other_layout(text: str, case: str, action: str, role: str, header: str) -> Note:
    return Note("guessed-layout", f"{text} If {case}, {action}.", True, (other_column(action, role, header),))
