"""Which rows of the sheet the table shows, and in what order."""

import operator
import re
from collections.abc import Sequence

import numpy as np

from engine.base import Floats, Ints, Mask, fold, natural_order
from engine.data import TextColumn
from engine.project.edits import Field, Sheet, State, last_source_rows, states
from gui.panels.data.columns import Column, Extra, numbers

_COMPARISON = re.compile(r"(<=|>=|<|>|=|)(\d+\.?\d*|\.\d+)")
_TESTS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_MOST_NATURAL = 50_000  # more names than this would take seconds to put in natural order


def matching_rows(sheet: Sheet, columns: Sequence[Column], search: str) -> Ints:
    """Those that every word of `search` suits: part of a label or a state, an age, or a bound such as `>100`."""
    kept = np.ones(len(sheet), dtype=bool)
    for word in re.sub(r"(?<=[<>=])\s+", "", search.casefold()).split():
        kept &= _suits(sheet, columns, word)
    return np.flatnonzero(kept)


def in_group(sheet: Sheet, label: str, name: str) -> Mask:
    """Its excluded lives too, so that they can be taken back in. The group of a failure mode has every life."""
    column = sheet.lives.labels.get(label)
    if not name or column is None or label == "mode":
        return np.ones(len(sheet), dtype=bool)
    return column.where(lambda own: fold(own) == fold(name))


def sorted_rows(sheet: Sheet, rows: Ints, column: Column, descending: bool) -> Ints:
    """Equal rows keep their order."""
    ranks = _ranks(sheet, column)[rows].astype(float)
    return rows[np.argsort(-ranks if descending else ranks, kind="stable")]


def _suits(sheet: Sheet, columns: Sequence[Column], word: str) -> Mask:
    lives = sheet.lives
    texts = [lives.labels[name] for name in columns if isinstance(name, str) and name in lives.labels]
    suits = np.array([state.label.casefold().startswith(word) for state in State])[states(lives)]
    for column in texts:
        suits |= column.where(lambda name: word in name.casefold())
    if comparison := _COMPARISON.fullmatch(word):
        sign, age = comparison[1], float(comparison[2])
        places = len(comparison[2].partition(".")[2])
        suits |= (
            _TESTS[sign](lives.data.lower, age) if sign in _TESTS else abs(lives.data.lower - age) < 0.5 * 0.1**places
        )
    if word == "excluded":
        suits |= sheet.excluded
    if word == "edited":
        suits |= sheet.is_edited
    return np.asarray(suits)


def _ranks(sheet: Sheet, column: Column) -> Floats:
    lives = sheet.lives
    if isinstance(column, str):
        return _alphabetical(lives.labels.get(column, TextColumn.filled(len(lives))))
    if isinstance(column, Extra):
        return ~sheet.excluded if column == Extra.TICK else last_source_rows(lives)
    return states(lives) if column == Field.STATE else numbers(lives, column)


def _alphabetical(column: TextColumn) -> Ints:
    if len(column.names) > _MOST_NATURAL:
        ordered = sorted(column.names, key=str.casefold)
    else:
        ordered = sorted(column.names, key=lambda name: natural_order(name.strip()))
    rank = {name: place for place, name in enumerate(ordered)}
    ranks: Ints = np.array([rank[name] for name in column.names], dtype=np.int32)
    return ranks[column.codes]
