"""The errors that the engine raises on purpose."""

from engine.base.notes import Cure, with_flags


class InputError(ValueError):
    """Input that cannot be used. `text` is written for the user; as a string it also has the flags of its `cures`."""

    def __init__(self, text: str = "", cures: tuple[Cure, ...] = ()) -> None:
        super().__init__(text)
        self.text, self.cures = text, cures

    def __str__(self) -> str:
        return with_flags(self.text, self.cures)


class Cancelled(Exception):
    """Raised at a checkpoint when the user no longer wants the result."""
