"""What a layout declares."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from engine.base.notes import Note
from engine.data.lives import Lives
from engine.reading.guessing.columns import Columns
from engine.reading.recipes.roles import CODE_ROLES
from engine.reading.rows.draft import Draft
from engine.reading.rows.rows import Rows

Doubt = Callable[[Rows, Lives], Iterable[Note]]
LABELS = ("asset", "component", "mode")  # every layout may have them


@dataclass(frozen=True)
class Layout:
    name: str
    title: str  # follows "Read as"
    needs: tuple[tuple[str, ...], ...]  # one role of each
    may_have: tuple[str, ...]
    suits: Callable[[Columns], bool]  # asked only if it has a place for every role that the user named
    guess: Callable[[Columns], list[Note]]  # gives its own roles; labels, codes and times of day are guessed for it
    read: Callable[[Rows], Draft]
    doubts: tuple[Doubt, ...] = ()
    options: tuple[str, ...] = ()  # which of since, until, merge and clock it heeds
    aliases: Mapping[str, str] = field(default_factory=dict, hash=False)  # other layouts' roles, as it calls them
    without_codes: str = ""  # what it makes of the rows if no column holds codes
    reads_flags: bool = True  # noughts and ones under an unknown header are asked about
    own_label: str = ""  # a label that it makes, and splits by
    split_shapes_lives: bool = False  # to split by a column gives other lives, not only groups of them

    def __str__(self) -> str:
        return self.name

    @property
    def roles(self) -> set[str]:
        return {*LABELS, *self.may_have, *(role for choice in self.needs for role in choice)}

    @property
    def is_log(self) -> bool:
        return "event" in self.may_have

    @property
    def code_role(self) -> str:
        """The column of codes is an event in a log, and a status elsewhere."""
        return "event" if self.is_log else "status"

    def own_name(self, role: str) -> str:
        return self.code_role if role in CODE_ROLES else self.aliases.get(role, role)

    def has_place_for(self, roles: Iterable[str]) -> bool:
        return set(map(self.own_name, roles)) <= self.roles
