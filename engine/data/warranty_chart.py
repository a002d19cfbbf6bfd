"""What a warranty chart says besides its lives."""

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class WarrantyChart:
    period: float = 1.0  # in the unit of the lives
    last: str = ""  # the last period seen, as 2024-11 where it is a month
    waiting: tuple[tuple[int, float], ...] = ()  # shipments that can have no return yet: periods after the last, units

    def names(self, count: int) -> list[str]:
        """Of the periods to come: months and quarters by the calendar, and others by their number."""
        steps = range(1, count + 1)
        if month := re.fullmatch(r"(\d{4})-(0[1-9]|1[0-2])", self.last):
            months = (divmod(12 * int(month[1]) + int(month[2]) - 1 + step, 12) for step in steps)
            return [f"{year}-{place + 1:02}" for year, place in months]
        if quarter := re.fullmatch(r"(\d{4})[- ]?Q([1-4])", self.last):
            quarters = (divmod(4 * int(quarter[1]) + int(quarter[2]) - 1 + step, 4) for step in steps)
            return [f"{year}-Q{place + 1}" for year, place in quarters]
        return [f"period +{step}" for step in steps]
