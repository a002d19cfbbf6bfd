"""The one statement of how a group fails. The verdict, the advice and the reports all quote it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from engine.base.notes import Note
from engine.repairs.fitting.candidates import ProcessFit
from engine.repairs.schemes import Scheme
from engine.repairs.weighing.evidence import Candidate, Evidence
from engine.repairs.weighing.patterns import NAMES, Pattern


@dataclass(frozen=True, eq=False)
class Finding:
    pattern: Pattern
    sure: bool
    headline: str
    basis: str = ""  # what it rests on; with too few failures, what can be said all the same
    action: str = ""  # only if it is sure
    settle: str = ""  # only if it is not
    notes: tuple[Note, ...] = ()
    evidence: Evidence | None = None  # None where no life ended in a failure
    lead: Candidate | None = None  # the one that speaks for the pattern
    turn: float | None = None  # the age of a bathtub's bottom, or of a peak
    standouts: tuple[str, ...] = ()
    split_by: str = ""  # a column whose values fail differently
    processes: Mapping[Scheme, ProcessFit] = field(default_factory=dict)  # of a log, fitted to its events as read

    @property
    def name(self) -> str:
        """Short enough for a cell."""
        return NAMES[self.pattern] + "?" * (not self.sure and self.pattern != "unclear")

    @property
    def assets_differ(self) -> bool:
        return bool(self.evidence and self.evidence.assets_differ)

    @property
    def chances(self) -> Mapping[Pattern, float]:
        return self.evidence.chances if self.evidence else {}

    def to_json(self) -> dict[str, Any]:
        evidence = self.evidence
        return {
            "pattern": self.pattern,
            "sure": self.sure,
            "assets_differ": self.assets_differ,
            **{key: getattr(self, key) for key in ("headline", "basis", "action", "settle", "turn")},
            "chances": dict(self.chances),
            "process": self.lead and self.lead.id,
            "weights": {each.id: each.weight for each in evidence.candidates} if evidence else {},
            "standouts": list(self.standouts),
            "split_by": self.split_by or None,
            "allowed_for": {
                "follow_ups_within": (evidence and evidence.follow_up_window) or None,
                "silent_assets": list(evidence.silent) if evidence else [],
                "late_start": bool(evidence and evidence.allowed.starts_late),
                "rounding": (evidence and evidence.allowed.step) or None,
            },
        }
