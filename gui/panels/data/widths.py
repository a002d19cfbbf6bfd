"""How wide the table's columns are, so that the age and the state stay in sight in a narrow panel."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetrics

from engine.project.edits import Field, State
from gui.panels.data import columns
from gui.panels.data.columns import Column, Extra
from gui.panels.data.model import INVITATION, LivesModel

_SAMPLED_LINES = 60
_PADDING, _TICK = 10, 24  # pixels
_SHORTEST_LABEL, _SHORT_LABEL, _LONG_LABEL = 5, 12, 40  # letters
_ALSO_SHOWN: dict[Column, tuple[str, ...]] = {Field.AGE: (INVITATION, "0.012345"), Field.STATE: (State.REMOVED.label,)}


class Width(NamedTuple):
    least: int
    natural: int
    spare: int = 0  # what a label gives up of its least, sooner than push the state out of sight
    is_state: bool = False


def measure(model: LivesModel, metrics: QFontMetrics) -> list[Width]:
    lines = np.linspace(0, len(model.rows) - 1, min(len(model.rows), _SAMPLED_LINES)).astype(int)
    rows, letter = model.rows[lines].tolist(), metrics.horizontalAdvance("n")
    widths = []
    for section, column in enumerate(model.columns):
        heading = max(_TICK, metrics.horizontalAdvance(model.headerData(section, Qt.Orientation.Horizontal)) + _PADDING)
        texts = ["", *_ALSO_SHOWN.get(column, ()), *(columns.text(model.sheet.lives, column, row) for row in rows)]
        natural = min(max(heading, max(map(metrics.horizontalAdvance, texts)) + _PADDING), _LONG_LABEL * letter)
        least = heading if column == Extra.SOURCE else _SHORT_LABEL * letter if isinstance(column, str) else natural
        least = min(least, natural)
        spare = max(0, least - _SHORTEST_LABEL * letter) if isinstance(column, str) else 0
        widths.append(Width(least, natural, spare, column == Field.STATE))
    return widths


def spread(widths: Sequence[Width], room: int) -> list[int]:
    """Spare room goes first to the columns that were cut short, and then evenly to all but the first, the tick."""
    given = [width.least for width in widths]
    if sum(given) > room:  # it scrolls anyway, and the last column hides no other
        return [*_with_state_in_sight(widths, room)[:-1], widths[-1].natural]
    for section, width in enumerate(widths):
        given[section] += min(width.natural - width.least, max(0, room - sum(given)))
    share, left_over = divmod(max(0, room - sum(given)), max(1, len(given) - 1))
    return [width + (share + (section <= left_over) if section else 0) for section, width in enumerate(given)]


def _with_state_in_sight(widths: Sequence[Width], room: int) -> list[int]:
    given = [width.least for width in widths]
    stop = next((section + 1 for section, width in enumerate(widths) if width.is_state), 0)
    excess, spare = sum(given[:stop]) - room, sum(width.spare for width in widths[:stop])
    if excess > 0 and spare:
        for section, width in enumerate(widths[:stop]):
            given[section] -= math.ceil(width.spare * min(1, excess / spare))
    return given
