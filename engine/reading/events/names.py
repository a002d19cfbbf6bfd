"""The names of a log's assets: one for all its spellings, none for a stand-in, and several where a cell lists them."""

import re
import string
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from engine.base.arrays import Ints, Mask
from engine.base.formatting import counted
from engine.base.notes import Cure
from engine.base.text import fold, listed, shown, tidy
from engine.data.text_column import JOINT, TextColumn
from engine.reading.cells.vocabulary import is_stand_in
from engine.reading.recipes.options import as_values, typed_values
from engine.reading.rows.rows import Rows

_MARK = r"[ \-_./#:–—]"
_BETWEEN_DIGITS = re.compile(rf"{_MARK}(?<=\d.){_MARK}*(?=\d)")
_PUNCTUATION = re.compile(rf"{_MARK}(?<=[^\W_].){_MARK}*(?=[^\W_])|\.(?=\x01|$)")
_AND = re.compile(r"(?i)\s*(?:[,;&+/|]|\s(?:and|und|et|y|e|en|och|og|i)\s)\s*")
_MAY_LIST = re.compile(r"[,;&+/|\s]")
_AS_WRITTEN = Cure("take every name as it is written", "exact_names")


@dataclass(frozen=True, eq=False)
class Assets:
    """Code 0 of `column` is no asset. A cell that lists several has a code of its own, which is a key of `lists`."""

    column: TextColumn
    lists: dict[int, list[int]] = field(default_factory=dict)

    def records(self, among: Mask) -> tuple[Ints, Ints]:
        """Those rows, each once for every asset that it names, and the asset."""
        rows = np.flatnonzero(among)
        if not self.lists:
            return rows, self.column.codes[rows]
        named = [self.lists.get(code, [code]) for code in range(len(self.column.names))]
        sizes, codes = np.array(list(map(len, named))), self.column.codes[rows]
        counts = sizes[codes]
        nth = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
        return np.repeat(rows, counts), np.concatenate(named)[
            np.repeat((np.cumsum(sizes) - sizes)[codes], counts) + nth
        ]


def name_keys(names: Sequence[str]) -> list[str]:
    """Without case, spaces and punctuation, except between digits: P-1-11 is not P-11-1. All at once, for speed."""
    text = tidy("\1".join(name.strip().replace("\1", "") for name in names)).casefold()
    return _PUNCTUATION.sub("", _BETWEEN_DIGITS.sub("\0", text)).split("\1")[: len(names)]


def name_key(name: str) -> str:
    return name_keys([name])[0] if fold(name) else ""


def read_assets(rows: Rows) -> Assets:
    """Rows that name no asset are left out."""
    written, recipe = rows.cells("asset").folded(), rows.recipe
    if not rows.has("asset"):
        return Assets(written)
    rows.leave_out(written.codes == 0, "no asset")
    chosen = {fold(name): as_values(meant) for name, meant in recipe.names}
    _note_strangers(rows, written, chosen)
    guesses = not (recipe.is_old or recipe.exact_names)
    meant = {name: chosen[fold(name)] for name in written.names[1:] if fold(name) in chosen} if chosen else {}
    if guesses:
        meant |= _guessed(rows, [name for name in written.names[1:] if name not in meant], meant)
    if not meant:
        return Assets(written)
    names = TextColumn.of(["", *(own for name in written.names[1:] for own in meant.get(name, (name,)))]).folded()
    places = {fold(name): code for code, name in enumerate(names.names)}
    titles, recoded, lists = list(names.names), np.zeros(len(written.names), dtype=np.int32), {}
    for code, name in enumerate(written.names):
        assets = list(dict.fromkeys(places[fold(own)] for own in meant.get(name, (name,))))
        recoded[code] = assets[0] if len(assets) == 1 else len(titles)
        if len(assets) > 1:
            lists[len(titles)] = [asset for asset in assets if asset]
            titles.append(name)
    rows.leave_out(recoded[written.codes] == 0, "a stand-in for the asset's name", "asset")
    return Assets(TextColumn(recoded[written.codes], tuple(titles)), lists)


def read_parts(rows: Rows, column: TextColumn) -> TextColumn:
    """Components are spelt as loosely as assets are."""
    written = column.folded()
    if rows.recipe.is_old or rows.recipe.exact_names:
        return written
    _note_spellings(rows, _spellings(list(written.names[1:])), "component")
    return written.folded(name_key)


def _guessed(rows: Rows, names: list[str], chosen: dict[str, tuple[str, ...]]) -> dict[str, tuple[str, ...]]:
    """What some of the names stand for. They come commonest first."""
    is_numbered = "1" in names  # machines 0, 1 and 2
    stand_ins = [name for name in names if is_stand_in(name.partition(JOINT)[0]) and not (name == "0" and is_numbered)]
    if len(stand_ins) == len(names):
        stand_ins = []
    if stand_ins:
        quoted, them = listed(map(shown, stand_ins), 4), "it" if len(stand_ins) == 1 else "them"
        text = f"{quoted} in column {shown(rows.header('asset'))}: no asset is called so, and the rows make no lives."
        rows.note("stand-in-names", text, False, Cure(f"count {them} as real", "exact_names"))
    spellings = _spellings([name for name in names if name not in stand_ins] if stand_ins else names)
    usual = {key: own[0] for key, own in spellings.items()}
    usual |= {name_key(own[0]): own[0] for name, own in chosen.items() if len(own) == 1 and own[0] not in ("", name)}
    lists = {name: assets for name in filter(_MAY_LIST.search, names) if (assets := _listed(name, usual))}
    if lists:
        example = next(iter(lists))
        text = f"A cell that lists assets, as {shown(example)} does, is an event for each of them."
        rows.note("listed-assets", text, False, Cure("it is one asset", "name", f"{example}={typed_values([example])}"))
    merged = {key: own for key, own in spellings.items() if own[0] not in lists and (len(own) > 1 or chosen)}
    _note_spellings(rows, merged, "asset")
    others = {name: (usual[key],) for key, own in merged.items() for name in own if name != usual[key]}
    return dict.fromkeys(stand_ins, ("",)) | others | lists


def _listed(cell: str, known: dict[str, str]) -> tuple[str, ...]:
    """The assets that a cell lists, if all are known. In "CV1 and 2" the second borrows the letters of the first."""
    for parts in (_AND.split(cell), cell.split()):
        keys = name_keys([part for part in parts if part])
        letters = keys[0].rstrip(string.digits) if keys and "/" not in cell else ""  # P1/2 may be a tag of its own
        keys = [letters + key if key.isdigit() and key not in known else key for key in keys]
        if len(set(keys)) > 1 and all(key in known for key in keys):
            return tuple(known[key] for key in keys)
    return ()


def _spellings(names: list[str]) -> dict[str, list[str]]:
    found = defaultdict(list)
    for name, key in zip(names, name_keys(names)):
        found[key].append(name)
    return found


def _note_spellings(rows: Rows, spellings: dict[str, list[str]], role: str) -> None:
    if several := [own for own in spellings.values() if len(own) > 1]:
        text = f"Spellings that differ only in spaces or punctuation were joined for {counted(len(several), role)}"
        rows.note("merged-names", f"{text}, as in {listed(map(shown, several[0]), 4)}.", False, _AS_WRITTEN)


def _note_strangers(rows: Rows, written: TextColumn, chosen: dict[str, tuple[str, ...]]) -> None:
    if strangers := sorted(chosen.keys() - set(map(fold, written.names))) if chosen else []:
        rows.note("unknown-name", f"No row names the asset {listed(map(shown, strangers), 5)}.", warning=True)
