"""What a file does not settle. The window asks, and a command stops. The answers are the question's cures."""

from typing import NamedTuple

from engine.base.errors import InputError
from engine.base.notes import Cure


class Code(NamedTuple):
    """A value of the event or status column. `meaning` is empty where it is not known."""

    value: str
    rows: int
    meaning: str


class Question(InputError):
    """The file can be read, once one of the `cures` is chosen."""


class ColumnQuestion(Question):
    """No column is known to hold what is needed."""


class CodeQuestion(Question):
    def __init__(self, text: str, cures: tuple[Cure, ...] = (), header: str = "", codes: tuple[Code, ...] = ()) -> None:
        super().__init__(text, cures)
        self.header, self.codes = header, codes
