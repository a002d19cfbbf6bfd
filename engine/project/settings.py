"""How the user wants the lives to be fitted. It is saved with a project."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from engine.base.errors import InputError
from engine.base.notes import Cure
from engine.decisions.questions import Questions
from engine.factors.choices import FACTOR_OPTIONS, FactorChoices
from engine.fitting.options import DEFAULT_MODELS, METHODS, require_choice, require_confidence
from engine.simulation.options import FEWEST_TEST_RUNS, MOST_TEST_RUNS, require_count, require_seed

BOUNDS = {
    "auto": "Automatic",  # likelihood ratio for the recommended or selected model, Wald for the rest
    "wald": "Wald",
    "likelihood": "Likelihood ratio",
    "bootstrap": "Bootstrap",
}


@dataclass(frozen=True)
class Settings:
    models: tuple[str, ...] = DEFAULT_MODELS
    method: str = "mle"
    fixed: Mapping[str, Mapping[str, float]] = field(default_factory=dict)  # by model, then by parameter
    bounds: str = "auto"
    confidence: float = 0.95
    resolution: float | None = None  # the step to which failure times were rounded
    correct_bias: bool = False
    test_runs: int = 0  # of the bootstrap test of fit; 0 for no test
    seed: int = 0
    questions: Questions = field(default_factory=Questions)
    factors: FactorChoices = field(default_factory=FactorChoices)

    def __post_init__(self) -> None:
        require_choice("The method", self.method, METHODS)
        require_choice("The method for bounds", self.bounds, BOUNDS)
        require_confidence(self.confidence)
        require_seed(self.seed)
        if self.resolution is not None and not 0 < self.resolution < math.inf:
            raise InputError(f"The resolution is {self.resolution:g}; it must be a number above 0.")
        if self.test_runs:
            require_count("The number of test runs", self.test_runs, FEWEST_TEST_RUNS, MOST_TEST_RUNS)

    def cured(self, cure: Cure) -> Settings:
        """For a cure that names a number among these settings or the questions, or a model to try."""
        if cure.option == "models":
            return replace(self, models=(*self.models, *cure.value.split(",")))
        if cure.option in FACTOR_OPTIONS:
            return replace(self, factors=self.factors.cured(cure))
        if cure.option in ("resolution", "confidence"):
            number: dict[str, Any] = {cure.option: float(cure.value)}
            return replace(self, **number)
        return replace(self, questions=self.questions.with_options({cure.option: float(cure.value)}))

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, saved: Mapping[str, Any]) -> Settings:
        """Keys that an older version did not save take their defaults."""

        def frozen(values: Mapping[str, Any]) -> dict[str, Any]:
            return {name: tuple(value) if isinstance(value, list) else value for name, value in values.items()}

        fields = frozen(saved)
        fields["questions"] = Questions(**frozen(saved.get("questions", {})))
        fields["factors"] = FactorChoices.from_json(saved.get("factors", {}))
        return cls(**fields)
