"""The group of the rows that no rule for labels matched, and how much of the failures it hides."""

import numpy as np

from engine.base.notes import Note
from engine.data.history import History
from engine.data.lives import Lives

UNASSIGNED = "unassigned"
_WORRYING_SHARE = 0.1


def unassigned_failures(lives: Lives, history: History | None, role: str) -> tuple[int, int]:
    """How many failures are unassigned, of how many. A log's first failures count, though they end no life."""
    if role not in lives.labels:
        return 0, 0
    if history is None:
        column, failures = lives.labels[role], np.where(lives.data.is_suspended, 0, lives.data.count)
    else:
        column, failures = history.column(role), history.events.failed.astype(np.int64)
    return int(failures[column.where(UNASSIGNED.__eq__)].sum()), int(failures.sum())


def unassigned_note(lives: Lives, history: History | None, by: str) -> Note | None:
    """To stand beside each result. `lives` and `history` are those of all the groups."""
    role = "mode" if by == "mode" else "component"
    unassigned, failures = unassigned_failures(lives, history, role)
    if not unassigned or (by != role and history is None):
        return None
    share = unassigned / failures
    amount = f"{share_text(share)} of the failures ({unassigned:,} of {failures:,})"
    text = f"{amount} are unassigned: no rule gave their {role}."
    effect = f"Any {role} may have failed more often than is shown." if by == role else "They count as one component."
    return Note("unassigned", f"{text} {effect}", warning=by == role and share >= _WORRYING_SHARE)


def share_text(share: float) -> str:
    """Never 0 % of some, nor 100 % of not quite all."""
    return "Under 1 %" if 0 < share < 0.005 else "Over 99 %" if 0.995 <= share < 1 else f"{100 * share:.0f} %"
