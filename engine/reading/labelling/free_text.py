"""The free text of the rows that were read, and which column holds it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Mask
from engine.base.text import fold, plain_words
from engine.data.text_column import TextColumn
from engine.reading.cells.kinds import Kind, sample
from engine.reading.files.table import Table
from engine.reading.labelling.languages import LANGUAGES
from engine.reading.labelling.words import phrase_of

_TELLS = re.compile(
    r"desc|te[xk]s?t|comment|remark|\bnotes?\b|summary|narrative|detail|problem|symptom|title|subject|work done|"
    r"beschreibung|bemerkung|meldung|observa|comentario|libelle|omschrijving|beskriv|opis|popis|описание|描述|内容"
)
_OF_SOMETHING_ELSE = re.compile(r"asset|equip|machine|loc\b|location|site|plant|centre|center|status|type|name|\bby\b")
_FEWEST_TEXTS = 8  # in a column whose header says nothing. Fewer are codes
_JOINER = "; "


@dataclass(frozen=True, eq=False)
class FreeText:
    headers: tuple[str, ...]
    columns: tuple[TextColumn, ...]
    counted: Mask  # the rows that no filter dropped
    given: Mapping[str, TextColumn]  # the file's own components and modes

    def texts(self) -> TextColumn:
        """Of each row, with its columns joined. Each distinct text is named once."""
        joined = self.columns[0].compact()
        for column in self.columns[1:]:
            width = len(column.names)
            pairs, codes = np.unique(joined.codes.astype(np.int64) * width + column.codes, return_inverse=True)
            parts = ((joined.names[pair // width], column.names[pair % width]) for pair in pairs.tolist())
            joined = TextColumn(codes, tuple(_JOINER.join(filter(fold, own)) for own in parts))
        distinct = TextColumn.of(joined.names)
        return TextColumn(distinct.codes[joined.codes], distinct.names)

    def lacking(self, role: str) -> Mask:
        """The rows to which the file gives no such label."""
        return ~self.given[role].where(fold) if role in self.given else np.ones(len(self.counted), dtype=bool)


def text_header(table: Table, taken: set[int], leniently: bool = False) -> str | None:
    """The likeliest column of free text, apart from those `taken`. `leniently` is for when labels were asked for."""
    best = max(_candidates(table, taken), default=None)
    return table.headers[-best[-1]] if best and (best[0] or leniently) else None


def _candidates(table: Table, taken: set[int]) -> Iterator[tuple[bool, bool, bool, float, int]]:
    for place, (header, kind) in enumerate(zip(table.headers, table.kinds)):
        if place in taken or kind != Kind.TEXT:
            continue
        texts = [[word for word in phrase_of(text) if word.isalpha()] for text in sample(table.columns[place])]
        length = sum(map(len, texts)) / max(len(texts), 1)
        heading = plain_words(header)
        is_named = bool(_TELLS.search(heading)) and not _OF_SOMETHING_ELSE.search(heading)
        of_faults = (
            max(
                sum(any(word in own.verbs or (word,) in own.mode_of for word in text) for text in texts)
                for own in LANGUAGES.values()
            )
            > len(texts) / 4
        )
        is_prose = len(texts) >= _FEWEST_TEXTS and length >= 2 and (of_faults or length >= 4)
        is_free = (is_named and len(texts) > 1 and length > 1.2) or (
            is_prose and not _OF_SOMETHING_ELSE.search(heading)
        )
        # A short description is about one thing, and is filled in more often than a long one.
        filled = round(float(table.columns[place].is_written().mean()), 1)
        if length >= 2 or (is_named and length):
            yield is_free, of_faults, is_named, filled, -place
