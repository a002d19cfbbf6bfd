"""The positions of an event log: an asset, or a part of one."""

from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Floats, Ints, Mask
from engine.base.formatting import counted
from engine.base.text import shown
from engine.data.text_column import TextColumn
from engine.data.unassigned import UNASSIGNED
from engine.reading.events.names import Assets, read_parts
from engine.reading.rows.meanings import Meaning
from engine.reading.rows.rows import Rows


@dataclass(frozen=True, eq=False)
class Positions:
    """Row `rows[i]` is a record of position `position[i]`. A row about a whole asset is one of each of its parts."""

    rows: Ints
    position: Ints
    asset: Ints  # of each position
    labels: dict[str, TextColumn]  # of each position
    example: Ints  # a row of each position, or of its asset if it has none
    is_bare: Mask  # it has no record of its own, and is there only because every asset has every part

    def __len__(self) -> int:
        return len(self.asset)

    def extreme(self, reduction: np.ufunc, values: Floats, among: Mask) -> Floats:
        """`np.fmin` or `np.fmax` of some rows' values, for each position. NaN where it has none."""
        found, chosen = np.full(len(self), np.nan), among[self.rows]
        reduction.at(found, self.position[chosen], values[self.rows[chosen]])
        return found


def part_names(rows: Rows) -> list[str]:
    """The labels that tell apart the positions of one asset."""
    names = dict.fromkeys(("component", rows.by))
    return [name for name in names if name in rows.labels and name not in ("asset", "mode")]


def find_positions(rows: Rows, records: Mask, meanings: Ints, assets: Assets) -> Positions:
    members, owners = assets.records(records)
    position, columns = _numbered(owners), {"asset": assets.column}
    example: Ints = np.zeros(int(position.max(initial=-1)) + 1, dtype=np.int64)
    example[position] = np.arange(len(position))
    codes, example, is_bare = {"asset": owners[example]}, members[example], np.zeros(len(example), dtype=bool)
    for place, name in enumerate(part_names(rows)):
        part = columns[name] = (
            read_parts(rows, rows.labels[name]) if name == "component" else rows.labels[name].folded()
        )
        own, width = part.codes[members], len(part.names)
        is_whole = _is_whole(rows, name, own == 0, meanings[members])
        keys: Ints = position.astype(np.int64) * width + own
        has_all = rows.recipe.all_positions and place == 0
        added = _every_part(len(example), part, own) if has_all else keys[:0]
        chosen, keys = _spread(keys, is_whole, width, added)
        members, numbers = members[chosen], _numbered(np.concatenate([keys, added]))
        position, distinct = numbers[: len(keys)], np.zeros(int(numbers.max(initial=-1)) + 1, dtype=np.int64)
        distinct[numbers] = np.concatenate([keys, added])
        before, parts = np.divmod(distinct, width)
        codes, example = {key: column[before] for key, column in codes.items()} | {name: parts}, example[before]
        example[position] = members
        is_bare = np.bincount(position, minlength=len(example)) == 0
    labels = {name: TextColumn(codes[name], column.names) for name, column in columns.items()}
    if not rows.has("asset"):
        del labels["asset"]
    return Positions(members, position, codes["asset"], labels, example, is_bare)


def _is_whole(rows: Rows, name: str, is_blank: Mask, meaning: Ints) -> Mask:
    """Where every failure names its part, an overhaul that names none is of the whole. So is any install or end."""
    is_whole = is_blank & (meaning != Meaning.FAILURE)
    if (is_blank & (meaning == Meaning.FAILURE)).any():
        is_whole &= meaning != Meaning.RENEWAL
    if renewals := int((is_whole & (meaning == Meaning.RENEWAL)).sum()):
        rows.note(
            "whole-asset", f"{counted(renewals, 'renewal')} with no {shown(name)} taken to renew the whole asset."
        )
    return np.asarray(is_whole)


def real_parts(part: TextColumn, codes: Ints) -> Ints:
    """Those among the codes that name a part."""
    return np.array([code for code in np.unique(codes).tolist() if part.names[code] not in ("", UNASSIGNED)], dtype=int)


def _every_part(assets: int, part: TextColumn, codes: Ints) -> Ints:
    return np.add.outer(np.arange(assets) * len(part.names), real_parts(part, codes)).ravel()


def _numbered(keys: Ints) -> Ints:
    """0, 1, 2, … in place of the distinct keys."""
    if keys.max(initial=0) > 4 * len(keys):
        return np.unique(keys, return_inverse=True)[1]
    return (np.cumsum(np.bincount(keys) > 0) - 1)[keys]


def _spread(keys: Ints, is_whole: Mask, width: int, added: Ints) -> tuple[Ints, Ints]:
    """The records, with each about a whole position repeated for each of its parts, and the key of each."""
    if not is_whole.any():
        return np.arange(len(keys)), keys
    known = np.union1d(keys[~is_whole], added)
    first = np.searchsorted(known // width, keys // width)
    copies = np.where(is_whole, np.searchsorted(known // width, keys // width, side="right") - first, 0)
    chosen = np.repeat(np.arange(len(keys)), np.maximum(copies, 1))
    spread, is_copy = keys[chosen], copies[chosen] > 0
    nth = np.arange(len(chosen)) - np.searchsorted(chosen, chosen)
    spread[is_copy] = known[(first[chosen] + nth)[is_copy]]
    return chosen, spread
