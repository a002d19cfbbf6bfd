"""Remarks that travel with a result, and what would cure them. `note_codes.py` lists them all."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Cure:
    """One choice that answers a note or a question: a flag in the terminal, and a button in the window.

    `option` is named as the flag is, and as the library's argument. Where only the user can know the value, `blank`
    stands for it, as `HEADER` does in `--column time=HEADER`.
    """

    action: str  # in plain words, as on a button
    option: str
    value: str = ""
    blank: str = ""

    @property
    def title(self) -> str:
        return self.action[:1].upper() + self.action[1:]

    @property
    def flag(self) -> str:
        value = f'"{self.value}{self.blank}"' if " " in self.value else self.value + self.blank
        return f"--{self.option.replace('_', '-')} {value}".rstrip()


@dataclass(frozen=True)
class Note:
    """`code` is stable and meant for programs; `text` is for people. A warning changes how far to trust the result."""

    code: str
    text: str
    warning: bool = False
    cures: tuple[Cure, ...] = ()

    def __str__(self) -> str:
        return with_flags(self.text, self.cures)

    def to_json(self) -> dict[str, object]:
        cures = [{"action": cure.action, "flag": cure.flag} for cure in self.cures]
        return {"code": self.code, "text": str(self), "warning": self.warning, "cures": cures}


def with_flags(text: str, cures: Iterable[Cure]) -> str:
    """For someone who types commands. Each flag follows its action, which is added if the text does not name it."""
    for cure in cures:
        before, action, after = text.rpartition(cure.action)
        if not action:
            before, action, after = f"{text} ", cure.title, "."
        text = f"{before}{action} ({cure.flag}){after}"
    return text
