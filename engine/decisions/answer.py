"""An answer as it is shown: a sentence, its numbers with their uncertainty, and what it rests on."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from engine.base import formatting
from engine.base.arrays import Floats
from engine.base.notes import Note
from engine.base.progress import checkpoint
from engine.decisions.extrapolation import is_far, mean_is_far
from engine.decisions.questions import Questions
from engine.fitting.bounds import Bounds, Range
from engine.models.distribution import Distribution
from engine.repairs.finding import Finding

Result = TypeVar("Result")

SHARE = "%"  # the unit of a value between 0 and 1
SAME_CONDITIONS = "Units fail independently, and go on working under the conditions of the data."
_RIVALS_APART = 1.5


@dataclass(frozen=True)
class Quantity:
    """A value is None where there is no such thing, as the age of a replacement that does not pay."""

    key: str
    label: str
    value: float | None
    unit: str
    bounds: tuple[float, float] | None = None
    rivals: tuple[tuple[str, float | None], ...] = ()  # what each model that fits about as well gives
    extrapolated: bool = False
    is_resampled: bool = True  # its bounds are the resamples', and not the fit's own

    def with_bounds(self, own: Range | None) -> "Quantity":
        return replace(self, bounds=own, is_resampled=False) if own else self

    def format(self, value: float | None, with_unit: bool = True) -> str:
        if value is None or math.isnan(value):
            return "none"
        if self.unit == SHARE:
            return formatting.percent(value) if with_unit else formatting.percent(value).removesuffix(" %")
        digits = 15 if isinstance(value, int) else 3
        return formatting.age(value, self.unit if with_unit else "", digits)

    @property
    def text(self) -> str:
        return self.format(self.value)

    @property
    def bounds_text(self) -> str:
        if self.bounds is None:
            return ""
        low, high = self.bounds
        if high == math.inf:
            return f"{self.format(low)} or more" if low < math.inf else ""
        return f"{self.format(low, with_unit=False)} to {self.format(high)}"

    def __str__(self) -> str:
        return f"{self.text} ({self.bounds_text})" if self.bounds_text else self.text


@dataclass(frozen=True)
class Answer:
    topic: str
    title: str
    sentence: str
    quantities: tuple[Quantity, ...]
    assumptions: tuple[str, ...]
    notes: tuple[Note, ...] = ()
    disagreement: float | None = None  # the share of resamples that reach the other verdict
    result: Any = None  # for programs and charts
    inquiry: "Inquiry | None" = None  # if it is one model's answer

    def __getitem__(self, key: str) -> Quantity:
        return {quantity.key: quantity for quantity in self.quantities}[key]


@dataclass(frozen=True, eq=False)
class Inquiry:
    """The questions, and the distributions to which they are put."""

    life: Distribution
    resamples: Sequence[Distribution]
    rivals: Mapping[str, Distribution]  # the models that fit about as well, by title
    oldest: float  # age in the data
    unit: str
    questions: Questions
    confidence: float = 0.95
    bounds: Bounds | None = None  # the fit's own, which the calculator prefers to those of the resamples
    finding: Finding | None = None  # which no answer may contradict
    seed: int = 0
    is_log: bool = False

    def ask(self, question: Callable[[Distribution], Result]) -> list[Result]:
        """The fit's own result, then the rivals', then the resamples'."""
        results = []
        for life in (self.life, *self.rivals.values(), *self.resamples):
            checkpoint()
            results.append(question(life))
        return results

    def quantity(
        self,
        key: str,
        label: str,
        values: Sequence[float | None],
        unit: str,
        extrapolated: bool = False,
        missing: float = math.nan,
    ) -> Quantity:
        """From values in the order of `ask`. A resample without one counts as `missing`, unless that is NaN."""
        own, *others = (None if value is None or math.isnan(value) else float(value) for value in values)
        resampled = [missing if value is None else value for value in others[len(self.rivals) :]]
        bounds = None if own is None else percentile_bounds(resampled, self.confidence)
        return Quantity(key, label, own, unit, bounds, tuple(zip(self.rivals, others)), extrapolated)

    def band(self, curve: Callable[[Distribution], Floats]) -> tuple[Floats, Floats] | None:
        """Pointwise bounds on a curve."""
        rank = _tail_rank(len(self.resamples), self.confidence)
        if not rank:
            return None
        curves = np.sort(self.ask(curve)[1 + len(self.rivals) :], axis=0)
        return curves[rank - 1], curves[-rank]

    def age(self, key: str, label: str, values: Sequence[float | None], missing: float = math.nan) -> Quantity:
        return self.quantity(key, label, values, self.unit, self.is_far(values[0]), missing)

    def answer(
        self,
        topic: str,
        result: object,
        title: str,
        sentence: str,
        quantities: Sequence[Quantity],
        assumptions: Sequence[str],
        verdicts: Sequence[object] = (),
        otherwise: str = "",
    ) -> Answer:
        """`verdicts` are in the order of `ask`, and `otherwise` says what one that differs from the fit's finds."""
        notes, disagreement = [], None
        if far := [quantity.label for quantity in quantities if quantity.extrapolated]:
            seen = f"The data reach only {self.show(self.oldest)}"
            text = f"{seen}. These depend on what the model assumes far beyond that: {'; '.join(far)}."
            notes.append(Note("extrapolated", text, warning=True))
        differs = [verdict != verdicts[0] for verdict in verdicts[1:]]
        if resampled := differs[len(self.rivals) :]:
            disagreement = sum(resampled) / len(resampled)
        if disagreement:
            text = f"In {sum(resampled)} of {len(resampled)} resamples {otherwise}."
            notes.append(Note("resamples-disagree", text, warning=disagreement > 1 - self.confidence))
        if dissenters := [name for name, differing in zip(self.rivals, differs) if differing]:
            text = f"With a model that fits about as well ({', '.join(dissenters)}), {otherwise}."
            notes.append(Note("models-disagree", text, warning=True))
        notes += filter(None, map(_spread_across_rivals, quantities))
        method = self._bounds_methods({quantity.is_resampled for quantity in quantities if quantity.bounds})
        said = (*assumptions, *method)
        return Answer(topic, title, sentence, tuple(quantities), said, tuple(notes), disagreement, result, self)

    def show(self, age: float | None) -> str:
        return formatting.age(age, self.unit)

    @property
    def rate_unit(self) -> str:
        return formatting.per(self.unit)

    def is_far(self, age: float | None) -> bool:
        return is_far(age, self.oldest)

    def mean_is_far(self, age: float = 0.0) -> bool:
        return mean_is_far(self.life, self.oldest, age)

    def _bounds_methods(self, resampled: set[bool]) -> list[str]:
        methods = [f"Ranges in brackets are {self.bounds.title}."] if self.bounds and False in resampled else []
        if True in resampled:
            subject = "Those on a unit of a given age are" if methods else "Ranges in brackets are"
            methods.append(
                f"{subject} {formatting.percent(self.confidence)} percentile bounds from "
                f"{formatting.counted(len(self.resamples), 'resample')}, which take the model to be right."
            )
        return methods


def percentile_bounds(values: Sequence[float], confidence: float) -> tuple[float, float] | None:
    """Order statistics, so that infinite values count. None where there are too few values to reach the tails."""
    known = np.sort([value for value in values if not math.isnan(value)])
    rank = _tail_rank(len(known), confidence)
    return (float(known[rank - 1]), float(known[-rank])) if rank else None


def _tail_rank(count: int, confidence: float) -> int:
    return round((count + 1) * (1 - confidence) / 2) if count >= 10 else 0


def _spread_across_rivals(quantity: Quantity) -> Note | None:
    """Only where the choice of model matters more than the bounds admit."""
    others = [value for _, value in quantity.rivals if value is not None]
    if not others or quantity.value is None:
        return None
    low, high = min(quantity.value, *others), max(quantity.value, *others)
    within = quantity.bounds is not None and quantity.bounds[0] <= low and high <= quantity.bounds[1]
    if within or high - low <= (_RIVALS_APART - 1) * abs(low):
        return None
    span = f"{quantity.format(low, with_unit=False)} to {quantity.format(high)}"
    return Note("depends-on-model", f"{quantity.label}: {span} across the models that fit about as well.", warning=True)
