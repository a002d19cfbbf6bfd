"""The data sets that ship with Bathtub, and the fits that their papers print. The first screen lists them."""

from __future__ import annotations

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import TYPE_CHECKING, Any

import resources
from engine.base import formatting
from engine.base.errors import InputError
from engine.base.notes import Note

if TYPE_CHECKING:
    from engine.project.project import Project

PREFIX = "example:"  # in place of a file's name
FIGURES = {"loglik": "ℓ", "deviance": "−2ℓ", "aic": "AIC", "sse": "Sum of squares"}


@dataclass(frozen=True)
class PrintedFit:
    params: Mapping[str, float]
    figure: str  # a key of FIGURES
    value: float
    remark: str = ""

    @property
    def note(self) -> Note:
        return Note("printed", f"The paper prints {formatting.parameters(self.params)}. {self.remark}".strip())


@dataclass(frozen=True)
class Example:
    id: str
    title: str
    file: str
    about: str
    credit: str
    unit: str = ""
    models: tuple[str, ...] = ()  # none for the usual ones
    method: str = "mle"
    reading: Mapping[str, Any] = field(default_factory=dict)  # options, named as the flags are
    asking: Mapping[str, Any] = field(default_factory=dict)  # questions and factors, likewise
    printed: Mapping[str, PrintedFit] = field(default_factory=dict)  # by model

    def project(self) -> Project:
        from engine.decisions.questions import Questions
        from engine.factors.choices import FactorChoices
        from engine.fitting.options import DEFAULT_MODELS
        from engine.project.project import Project
        from engine.project.settings import Settings
        from engine.reading.files.source import Source
        from engine.reading.recipes.recipe import Recipe

        source = replace(Source.from_path(resources.path("examples", self.file)), path="")
        questions, factors = Questions().with_options(self.asking), FactorChoices().with_options(self.asking)
        settings = Settings(self.models or DEFAULT_MODELS, self.method, questions=questions, factors=factors)
        recipe = Recipe.from_options(Recipe(unit=self.unit), **self.reading)
        return Project((source,), recipe, settings=settings, example=self.id)


@cache
def all_examples() -> dict[str, Example]:
    listed = tomllib.loads(resources.path("examples", "examples.toml").read_text(encoding="utf-8"))
    return {name: _example(name, entry) for name, entry in listed.items()}


def find_example(name: str) -> Example:
    name = name.removeprefix(PREFIX)
    if name not in all_examples():
        raise InputError(f"There is no example '{name}'. There are {', '.join(all_examples())}.")
    return all_examples()[name]


def _example(name: str, entry: dict[str, Any]) -> Example:
    def printed(fit: dict[str, Any]) -> PrintedFit:
        figure = next(key for key in FIGURES if key in fit)
        return PrintedFit(fit["params"], figure, fit[figure], fit.get("remark", ""))

    fits = {model: printed(fit) for model, fit in entry.get("printed", {}).items()}
    entry.update(models=tuple(entry.get("models", ())), printed=fits)
    return Example(name, **entry)
