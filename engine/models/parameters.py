"""A model's parameters, and the ranges that they live in."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.base.arrays import Floats, Mask
from engine.base.errors import InputError


@dataclass(frozen=True)
class Domain:
    """A range, and its link: a rising map onto the whole line, where bounds are formed and nothing overflows."""

    low: float = 0.0
    high: float = math.inf
    closed: bool = False

    def link(self, value: Floats) -> Floats:
        if self.low == -math.inf:
            return value
        linked: Floats = np.log(value - self.low)
        return linked if self.high == math.inf else linked - np.log(self.high - value)

    def unlink(self, linked: Floats) -> Floats:
        if self.low == -math.inf:
            return linked
        above: Floats = np.exp(linked) if self.high == math.inf else (self.high - self.low) / (1 + np.exp(-linked))
        return self.low + above

    def stretch(self, value: float) -> float:
        """How far the value moves for each unit that its link moves."""
        if self.low == -math.inf:
            return 1.0
        return (value - self.low) * (1.0 if self.high == math.inf else (self.high - value) / (self.high - self.low))

    def holds(self, values: Floats) -> Mask:
        inside: Mask = (self.low < values) & (values < self.high)
        return inside | (np.isfinite(values) & np.isin(values, (self.low, self.high))) if self.closed else inside

    def __contains__(self, value: float) -> bool:
        return bool(self.holds(np.asarray(value)))

    def __str__(self) -> str:
        if self.low == -math.inf:
            return "any finite number"
        if self.high == math.inf:
            return f"{self.low:g} or more" if self.closed else f"above {self.low:g}"
        return f"from {self.low:g} to {self.high:g}" if self.closed else f"above {self.low:g} and below {self.high:g}"


POSITIVE = Domain()
NOT_NEGATIVE = Domain(closed=True)
REAL = Domain(-math.inf)
SHARE = Domain(0, 1)

# A shape can make its part of a model steep. A start and an end bound the ages at which units can fail.
Role = Literal["", "shape", "start", "end"]


@dataclass(frozen=True)
class Parameter:
    name: str
    domain: Domain = POSITIVE
    role: Role = ""

    def checked(self, value: float) -> float:
        try:
            number = float(value)
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"{self.name} is '{value}'; it must be a number, {self.domain}.") from None
        if number not in self.domain:
            raise InputError(f"{self.name} is {number:g}; it must be {self.domain}.")
        return number
