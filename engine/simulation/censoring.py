"""Plans for a life test: when watching stops, and whether failures are seen at once."""

from __future__ import annotations

import math
from dataclasses import dataclass

from engine.base import formatting
from engine.base.errors import InputError
from engine.fitting.options import require_choice
from engine.simulation.options import require_count

PLANS = {
    "none": "When every unit has failed",
    "time": "At a fixed age",
    "count": "After a number of failures",
    "random": "At random ages",
}
LIMITS = {
    "time": "The age at which the test stops",
    "count": "The number of failures at which the test stops",
    "random": "The mean age at which units are withdrawn",
}


@dataclass(frozen=True)
class Censoring:
    """A plan other than `none` needs its `limit`, or else the share of units that it should leave `suspended`.

    Withdrawals at random have exponential ages. With a `step`, failures are found only by inspections that far apart,
    and by a last one when watching stops.
    """

    plan: str = "none"
    limit: float | None = None
    suspended: float | None = None
    step: float | None = None

    def __post_init__(self) -> None:
        require_choice("The censoring plan", self.plan, PLANS)
        if (self.limit is not None) + (self.suspended is not None) != (self.plan != "none"):
            needs = "takes neither a limit nor" if self.plan == "none" else "needs either a limit or"
            raise InputError(f"The censoring plan '{self.plan}' {needs} a share suspended.")
        for what, value in ((LIMITS.get(self.plan), self.limit), ("The time between inspections", self.step)):
            if value is not None and not 0 < value < math.inf:
                raise InputError(f"{what} is {value:g}; it must be a number above 0.")
        if self.plan == "count" and self.limit is not None and self.limit % 1:
            raise InputError(f"{LIMITS['count']} is {self.limit:g}; it must be a whole number above 0.")
        if self.suspended is not None and not 0 < self.suspended < 1:
            raise InputError(f"The share suspended is {100 * self.suspended:g} %; it must lie between 0 and 100 %.")

    @classmethod
    def parse(cls, text: str, step: float | None = None) -> Censoring:
        """From `none`, `PLAN=LIMIT` or `PLAN=PERCENT%`."""
        plan, given, amount = (part.strip() for part in text.partition("="))
        if not given:
            return cls(plan, step=step)
        try:
            value = float(amount.removesuffix("%"))
        except ValueError:
            raise InputError(f"The censoring is '{text}'; write it like time=120, count=10 or random=30%.") from None
        return cls(plan, None, value / 100, step) if amount.endswith("%") else cls(plan, value, None, step)

    def failures_among(self, size: int) -> int:
        """Where a `count` plan stops."""
        if self.limit is None:
            return max(1, round(size * (1 - (self.suspended or 0))))
        require_count(f"For {size:,} units, {LIMITS['count'].lower()}", int(self.limit), 1, size)
        return int(self.limit)

    def __str__(self) -> str:
        limit, share = formatting.number(self.limit, 6), formatting.percent(self.suspended or 0)
        by_limit, by_share = {
            "none": ("every unit runs until it fails", ""),
            "time": (f"stopped at age {limit}", f"stopped at the age that leaves about {share} suspended"),
            "count": (f"stopped at failure number {limit}", f"stopped at the failure that leaves {share} suspended"),
            "random": (f"withdrawn at random, at a mean age of {limit}", f"about {share} withdrawn at random"),
        }[self.plan]
        inspected = f", with inspections every {formatting.number(self.step, 6)}" if self.step else ""
        return (by_share if self.suspended else by_limit) + inspected


COMPLETE = Censoring()
