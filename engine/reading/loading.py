"""`engine.load`: the lives in files or in data frames, from Python."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, overload

from engine.base.errors import InputError
from engine.data.lifedata import LifeData
from engine.reading.files.source import Source
from engine.reading.read import read
from engine.reading.recipes.recipe import Recipe
from engine.reading.tables import lives_frame

if TYPE_CHECKING:
    from pandas import DataFrame

Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]
Data: TypeAlias = "Paths | DataFrame | Iterable[DataFrame]"


class ReadingWarning(UserWarning):
    """A note from `load`, which returns only the lives."""


@overload
def load(paths: Data, renewals: Data = (), *, as_frame: Literal[False] = False, **options: Any) -> LifeData: ...
@overload
def load(paths: Data, renewals: Data = (), *, as_frame: Literal[True], **options: Any) -> DataFrame: ...
def load(paths: Data, renewals: Data = (), *, as_frame: bool = False, **options: Any) -> LifeData | DataFrame:
    """The lives in one file or data frame, or in several. Options are named as the flags; notes become warnings.

    With `as_frame` they come as a data frame, with the columns that `bathtub lives` prints.

    >>> load("orders.csv", failure=["CM", "EM"], renewal="PM", exclude={"STATUS": "CAN"})  # doctest: +SKIP
    """
    reading = read(open_sources(paths, renewals), Recipe.from_options(**options))
    for note in reading.notes:
        warnings.warn(str(note), ReadingWarning, stacklevel=2)
    return lives_frame(reading.lives, reading.recipe.by) if as_frame else reading.lives.data


def open_sources(paths: Data, renewals: Data | None = ()) -> list[Source]:
    given = [(item, flag) for items, flag in ((paths, False), (renewals, True)) for item in _listed(items)]
    sources = []
    for number, (item, is_renewals) in enumerate(given, 1):
        if _is_frame(item):
            sources.append(
                Source.from_frame(f"Data frame {number}" if len(given) > 1 else "The data frame", item, is_renewals)
            )
        elif isinstance(item, str | os.PathLike):
            sources.append(Source.from_path(item, is_renewals))
        else:
            raise InputError(f"Give the path of a file, or a pandas data frame, not a {type(item).__name__}.")
    return sources


def _listed(items: Any) -> list[Any]:
    if _is_frame(items) or isinstance(items, str | os.PathLike):
        return [items] if _is_frame(items) or items != "" else []
    return list(items) if isinstance(items, Iterable) else [items] * (items is not None)


def _is_frame(item: object) -> bool:
    """Without importing pandas, which takes longer than most readings."""
    return hasattr(item, "to_csv") and hasattr(item, "ndim")
