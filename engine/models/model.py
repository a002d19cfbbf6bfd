"""A model: a form, with what users need to know about it."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any
from unicodedata import normalize

from engine.base.arrays import Floats
from engine.base.errors import InputError
from engine.models.form import Form
from engine.models.parameters import Parameter

GREEK = dict(
    zip(
        ("alpha", "beta", "gamma", "delta", "theta", "lambda", "mu", "nu", "sigma", "tau"),
        "αβγδθλμνστ",
    )
)


@dataclass(frozen=True)
class Limit:
    """A simpler model that this one becomes: as a parameter runs to an end of its range, or at values inside it.

    `parameters` turns the simpler model's values into this one's. Those that it leaves out no longer matter.
    """

    model: str
    parameters: Callable[[Mapping[str, Any]], Mapping[str, Any]]
    only_if: Callable[[Mapping[str, float]], bool] | None = None  # where it contains just a part of the simpler model


@dataclass(frozen=True, eq=False)
class Model:
    id: str
    name: str
    order: str  # the parameters' names, in the order in which they are shown
    form: Form = field(repr=False)
    formula: str  # LaTeX, in the subset that matplotlib typesets
    shapes: str = ""  # the hazard shapes that it can take
    source: str = ""
    family: str = ""
    limits: tuple[Limit, ...] = field(default=(), repr=False)
    same_as: str = ""  # a model that is this one in other parameters
    depends_on_unit: bool = False
    symbols: Mapping[str, str] = field(default_factory=dict, repr=False)
    rising: tuple[str, ...] = field(default=(), repr=False)  # each names ages that must come in that order
    # Picks one of the equivalent sets of coordinates where two parts can trade places.
    canonical: Callable[[Floats], Floats] | None = field(default=None, repr=False)
    # Forms hold lambdas, so a model crosses to another process by its id, and this finds it there.
    found_by: Callable[[str], Model] | None = field(default=None, repr=False)

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        return tuple(self.parameter(name) for name in self.order.split())

    @property
    def original(self) -> str:
        """The id that it shares with every model that is the same in other parameters."""
        return self.same_as or self.id

    def parameter(self, name: str) -> Parameter:
        for parameter in self.form.parameters:
            if parameter.name == name:
                return parameter
        raise InputError(f"{self.id} has no parameter '{name}'. Its parameters are {', '.join(self.order.split())}.")

    def label(self, name: str) -> str:
        """A parameter as it is shown: its name, and the symbol that it has in the formula."""
        symbol = self.symbol(name)
        return name if normalize("NFKC", symbol) == name.replace("_", "") else f"{name} ({symbol})"

    def symbol(self, name: str) -> str:
        return self.symbols.get(name) or GREEK.get(name, name)

    def checked(self, values: Mapping[str, float]) -> dict[str, float]:
        numbers = {name: self.parameter(name).checked(value) for name, value in values.items()}
        for names in self.rising:
            for early, late in pairwise(name for name in names.split() if name in numbers):
                is_end = self.parameter(late).role == "end"
                if numbers[early] > numbers[late] or (is_end and numbers[early] == numbers[late]):
                    wanted = f"{'above' if is_end else 'at least'} {early}, which is {numbers[early]:g}"
                    raise InputError(f"{late} is {numbers[late]:g}; it must be {wanted}.")
        return numbers

    def values_at(self, limit: Limit, simpler: Mapping[str, Any]) -> dict[str, Any]:
        values = limit.parameters(simpler)
        return {parameter.name: values.get(parameter.name, math.nan) for parameter in self.parameters}

    def __reduce__(self) -> tuple[Any, ...]:
        return self.found_by, (self.id,)
