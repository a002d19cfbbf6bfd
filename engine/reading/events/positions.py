"""The positions of an event log: an asset, or a part of one."""

from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Ints, Mask
from engine.base.formatting import counted
from engine.base.text import shown
from engine.data.text_column import TextColumn
from engine.reading.rows.meanings import Meaning
from engine.reading.rows.rows import Rows


@dataclass(frozen=True, eq=False)
class Positions:
    """Row `rows[i]` is a record of position `position[i]`. A row about a whole asset is one of each of its parts."""

    rows: Ints
    position: Ints
    asset: Ints  # of each position
    labels: dict[str, TextColumn]  # of each position

    def __len__(self) -> int:
        return len(self.asset)


def find_positions(
    rows: Rows, records: Mask, meanings: Ints, asset: TextColumn, parts: dict[str, TextColumn]
) -> Positions:
    """`parts` are the component, and the column that the rows are split by. All columns come folded."""
    members = np.flatnonzero(records)
    position, codes = _numbered(asset.codes[members]), {"asset": asset.codes[members]}
    for name, part in parts.items():
        own = part.codes[members]
        is_blank, meaning = own == 0, meanings[members]
        # Where every failure names its part, an overhaul that names none is of the whole. So is any install or end.
        is_whole = is_blank & (meaning != Meaning.FAILURE)
        if (is_blank & (meaning == Meaning.FAILURE)).any():
            is_whole &= meaning != Meaning.RENEWAL
        if renewals := int((is_whole & (meaning == Meaning.RENEWAL)).sum()):
            text = f"{counted(renewals, 'renewal')} with no {shown(name)} taken to renew the whole asset."
            rows.note("whole-asset", text)
        chosen, own = _spread(position, own, is_whole)
        members, codes = members[chosen], {key: column[chosen] for key, column in codes.items()} | {name: own}
        position = _numbered(position[chosen].astype(np.int64) * len(part.names) + own)
    example = np.zeros(int(position.max(initial=-1)) + 1, dtype=np.int64)
    example[position] = np.arange(len(position))
    labels = {
        name: TextColumn(codes[name][example], column.names) for name, column in ({"asset": asset} | parts).items()
    }
    return Positions(
        members, position, codes["asset"][example], labels if rows.has("asset") else _without_asset(labels)
    )


def _without_asset(labels: dict[str, TextColumn]) -> dict[str, TextColumn]:
    return {name: column for name, column in labels.items() if name != "asset"}


def _numbered(keys: Ints) -> Ints:
    """0, 1, 2, … in place of the distinct keys."""
    if keys.max(initial=0) > 4 * len(keys):
        return np.unique(keys, return_inverse=True)[1]
    return (np.cumsum(np.bincount(keys) > 0) - 1)[keys]


def _spread(position: Ints, part: Ints, is_whole: Mask) -> tuple[Ints, Ints]:
    """The records, with each about a whole position repeated for each of its parts, and the part of each."""
    if not is_whole.any():
        return np.arange(len(part)), part
    width = int(part.max()) + 1
    owners, known = np.divmod(np.unique(position[~is_whole].astype(np.int64) * width + part[~is_whole]), width)
    first = np.searchsorted(owners, position)
    copies = np.where(is_whole, np.searchsorted(owners, position, side="right") - first, 0)
    chosen = np.repeat(np.arange(len(part)), np.maximum(copies, 1))
    parts, is_copy = part[chosen], copies[chosen] > 0
    nth = np.arange(len(chosen)) - np.searchsorted(chosen, chosen)
    parts[is_copy] = known[(first[chosen] + nth)[is_copy]]
    return chosen, parts
