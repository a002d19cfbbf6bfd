"""What reading gives."""

from dataclasses import dataclass

from engine.base.notes import Note
from engine.data.history import History
from engine.data.lives import Lives
from engine.data.warranty_chart import WarrantyChart
from engine.reading.labelling.free_text import FreeText
from engine.reading.layouts.layout import Layout
from engine.reading.ledger import Ledger
from engine.reading.recipes.recipe import Recipe


@dataclass(frozen=True, eq=False)
class Reading:
    lives: Lives
    ledger: Ledger
    notes: tuple[Note, ...]
    layout: Layout
    recipe: Recipe  # with the guesses filled in; `by` is a key of `lives.labels`
    account: tuple[str, ...]  # how the rows became lives, in sentences
    history: History | None = None  # for event logs
    free_text: FreeText | None = None  # where the files have some to label
    warranty: WarrantyChart | None = None
    roles: tuple[dict[str, str], ...] = ()  # for each file, the header that has each role: the first, if several do
    read_back: str = ""  # what was read, in a few plain sentences
