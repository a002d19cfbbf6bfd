"""The part of a recipe that decides what cells a file has."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from engine.reading.recipes.recipe import Recipe


class FileChoices(NamedTuple):
    sheets: tuple[str, ...] = ()
    encoding: str = ""
    as_released: bool = False  # by the rules of a recipe of version 1, which keeps its lives

    @classmethod
    def of(cls, recipe: Recipe) -> FileChoices:
        """No sheet's title holds a colon, so it can part several."""
        sheets = tuple(filter(None, recipe.sheet.split(":")))
        return cls(sheets, recipe.encoding, recipe.is_old)
