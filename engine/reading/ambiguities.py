"""What a file does not settle. The window asks; a command refuses, and its message names the flag that answers."""

from typing import NamedTuple

from engine.base.errors import InputError


class Code(NamedTuple):
    """A value of the event or status column. `meaning` is empty where it is not known."""

    value: str
    rows: int
    meaning: str


class Question(InputError):
    """`prompt` says the same as the message, for someone who has no flags to type."""

    def __init__(self, message: str, prompt: str = "") -> None:
        super().__init__(message)
        self.prompt = prompt or message


class ColumnQuestion(Question):
    """No column is known to hold what is needed."""


class CodeQuestion(Question):
    def __init__(self, message: str, prompt: str = "", header: str = "", codes: tuple[Code, ...] = ()) -> None:
        super().__init__(message, prompt)
        self.header, self.codes = header, codes


class ChoiceQuestion(Question):
    """One of `answers` belongs in the recipe's `field`. Each answer comes with what it would mean."""

    def __init__(
        self, message: str, prompt: str = "", field: str = "", answers: tuple[tuple[str, str], ...] = ()
    ) -> None:
        super().__init__(message, prompt)
        self.field, self.answers = field, answers
