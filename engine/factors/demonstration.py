"""Test plans: the units or the time that show a reliability, by the exact binomial."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from engine.base import formatting
from engine.base.arrays import Floats
from engine.base.errors import InputError
from engine.base.notes import Note
from engine.factors.choices import MOST_UNITS, Demonstration

CHANCES_LISTED = (0.5, 0.8, 0.9, 0.95)  # of passing
_SHAPE_DOUBT = 1.25  # the factor by which a known shape is taken to be wrong, to show what that costs


@dataclass(frozen=True)
class DemonstrationPlan:
    asked: Demonstration
    units: int
    duration: float | None  # None where no life was named: each unit runs for that life

    @property
    def confidence(self) -> float:
        """At least what was asked for, since units come whole."""
        return 1 - float(self.chance_of_passing(self.asked.reliability))

    def chance_of_passing(self, reliability: ArrayLike) -> Floats:
        """For a product whose true reliability, at the life to be shown, is this."""
        return self._chance(-np.log(np.asarray(reliability, dtype=float)) * self._exposure(self.asked.shape))

    def reliability_to_pass(self, chance: float) -> float:
        """The true reliability with which the test is passed that often."""
        return math.exp(-_hazard_passing(self.units, self.asked.failures, chance) / self._exposure(self.asked.shape))

    def life_ratio(self, reliability: float) -> float | None:
        """How many times the life to be shown such a product lasts."""
        shape = self.asked.shape
        return None if shape is None else _power(math.log(self.asked.reliability) / math.log(reliability), 1 / shape)

    @property
    def sentence(self) -> str:
        asked = self.asked
        span = "the life to be shown" if self.duration is None else formatting.number(self.duration, 5)
        outcome = f"at most {asked.failures:,} {'fails' if asked.failures == 1 else 'fail'}"
        at = "" if asked.life is None else f" at {formatting.number(asked.life, 6)}"
        return (
            f"Test {formatting.counted(self.units, 'unit')}{', each' * (self.units > 1)} for {span}. "
            f"If {outcome if asked.failures else 'none fails'}, that shows a reliability of "
            f"{formatting.percent(asked.reliability, 6)}{at} with {formatting.percent(asked.confidence, 6)} confidence."
        )

    @property
    def notes(self) -> tuple[Note, ...]:
        shape = self.asked.shape
        if shape is None or (exposure := self._exposure(shape)) == 1:
            return ()
        worse = shape * _SHAPE_DOUBT if exposure < 1 else shape / _SHAPE_DOUBT
        left = 1 - float(self._chance(np.array(-math.log(self.asked.reliability) * self._exposure(worse))))
        text = (
            f"The plan takes the Weibull shape of {formatting.number(shape)} as known. If it is really "
            f"{formatting.number(worse, 3)}, a pass gives {formatting.percent(left, 2)} confidence."
        )
        return (Note("known-shape", text),)

    def to_json(self) -> dict[str, Any]:
        asked = self.asked
        needed = {chance: self.reliability_to_pass(chance) for chance in CHANCES_LISTED}
        return {
            "units": self.units,
            "duration": self.duration,
            **{key: getattr(asked, key) for key in ("failures", "reliability", "confidence", "life", "shape")},
            "confidence_reached": self.confidence,
            "passing": [
                {"chance": chance, "reliability": reliability, "life_ratio": self.life_ratio(reliability)}
                for chance, reliability in needed.items()
            ],
            "sentence": self.sentence,
            "notes": [note.to_json() for note in self.notes],
        }

    def _exposure(self, shape: float | None) -> float:
        return _exposure(self.duration, self.asked.life, shape)

    def _chance(self, cum_hazard: Floats) -> Floats:
        return _chance_of_passing(self.units, self.asked.failures, cum_hazard)


def demonstrate(reliability: float, confidence: float = 0.9, **plan: float | None) -> DemonstrationPlan:
    """The test that shows a reliability. The `plan` is named as the flags of `bathtub demonstrate` are."""
    return plan_for(Demonstration.of({"reliability": reliability, "confidence": confidence, **plan}))


def plan_for(asked: Demonstration) -> DemonstrationPlan:
    at_life = -math.log(asked.reliability)
    if asked.units is None:
        duration = asked.duration or asked.life
        return DemonstrationPlan(asked, _units(asked, at_life * _exposure(duration, asked.life, asked.shape)), duration)
    assert asked.life and asked.shape
    needed = _hazard_passing(asked.units, asked.failures, 1 - asked.confidence)
    return DemonstrationPlan(asked, int(asked.units), asked.life * _power(needed / at_life, 1 / asked.shape))


def _units(asked: Demonstration, cum_hazard: float) -> int:
    def excess(units: float) -> float:
        return float(_chance_of_passing(units, asked.failures, np.array(cum_hazard))) - (1 - asked.confidence)

    fewest = int(asked.failures) + 1
    if excess(MOST_UNITS) > 0:
        raise InputError(f"That would take more than {MOST_UNITS:,} units. Test for longer, or show less.")
    # The margin keeps a root that is a whole number from being rounded up past it.
    return fewest if excess(fewest) <= 0 else math.ceil(optimize.brentq(excess, fewest, MOST_UNITS) - 1e-9)


def _chance_of_passing(units: float, failures: int, cum_hazard: Floats) -> Floats:
    """Of at most so many failures, among units that each meet this cumulative hazard."""
    chance: Floats = special.betaincc(failures + 1, units - failures, -np.expm1(-cum_hazard))
    return chance


def _hazard_passing(units: int, failures: int, chance: float) -> float:
    """The inverse of `_chance_of_passing`."""
    return -math.log1p(-float(special.betainccinv(failures + 1, units - failures, chance)))


def _exposure(duration: float | None, life: float | None, shape: float | None) -> float:
    """The cumulative hazard that a unit meets in the test, over that at the life to be shown."""
    return _power(duration / life, shape) if duration and life and shape else 1.0


def _power(base: float, exponent: float) -> float:
    if not 0 < base < math.inf or abs(exponent * math.log(base)) > 200:
        raise InputError("With this shape, the plan is beyond the range of numbers that Bathtub can hold.")
    return float(base**exponent)
