"""What is said of a guess that could have gone another way."""

from engine.base.notes import Cure, Note
from engine.base.text import shown


def other_column(action: str, role: str, header: str = "") -> Cure:
    return Cure(action, "column", f"{role}={header}", "" if header else "HEADER")


def guessed(text: str, role: str, rival: str = "") -> Note:
    cure = other_column(f"use {shown(rival)}" if rival else "choose another column", role, rival)
    return Note("guessed-column", f"{text} If that is wrong, {cure.action}.", cures=(cure,))
