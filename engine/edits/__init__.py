"""What the user changed in the table of lives, kept apart from what the files say."""

from engine.edits.record import Edits

__all__ = ["Edits"]
