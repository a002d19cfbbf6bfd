"""Every asset's name as a log writes it, with what was made of it, for the user to check and to change."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from engine.base.errors import InputError
from engine.base.text import natural_order
from engine.reading.cells.dates import date_text
from engine.reading.events.names import name_key, read_assets
from engine.reading.guessing.columns import Mapped
from engine.reading.recipes.recipe import Recipe
from engine.reading.rows.rows import Rows


class AssetName(NamedTuple):
    written: str
    rows: int
    last: str  # the date of its last record, where that is known
    meant: tuple[str, ...]  # the assets that it stands for: none, one or several


def asset_names(files: Sequence[Mapped], recipe: Recipe) -> list[AssetName]:
    """Names that are alike come together."""
    rows = Rows(files, recipe, is_log=True)
    written, assets = rows.cells("asset").folded(), read_assets(rows)
    last = np.full(len(written.names), np.nan)
    with suppress(InputError):  # the dates may still be in question
        np.fmax.at(last, written.codes, rows.dates("date").seconds)
    found = []
    for code, row in zip(*(places.tolist() for places in np.unique(written.codes, return_index=True))):
        asset = int(assets.column.codes[row])
        meant = tuple(assets.column.names[own] for own in assets.lists.get(asset, [asset]) if own)
        date = "" if np.isnan(last[code]) else date_text(last[code])[:10]
        found += [AssetName(written.names[code], int(written.counts()[code]), date, meant)] if code else []
    return sorted(found, key=lambda name: (natural_order(name_key((*name.meant, "")[0])), -name.rows))
