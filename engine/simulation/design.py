"""What a Monte Carlo study should do, and the designs of the papers."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from engine.base.errors import InputError
from engine.fitting.options import METHODS, require_choice, require_confidence
from engine.models.builder import find_model
from engine.models.distribution import Distribution, distribution
from engine.simulation.censoring import COMPLETE, Censoring
from engine.simulation.options import (
    FEWEST_RUNS,
    FEWEST_UNITS,
    MOST_RUNS,
    MOST_UNITS,
    STUDY_BOUNDS,
    require_count,
    require_seed,
)
from engine.simulation.sampling import Sampler

MOST_CELLS, MOST_FITS = 500, 10_000_000

Values = Mapping[str, float]


@dataclass(frozen=True)
class Design:
    """Every parameter set is tried at every size, `runs` times. Each such pair is a *cell*."""

    model: str
    sets: tuple[Values, ...]
    sizes: tuple[int, ...]
    runs: int = 1000
    seed: int = 0
    censoring: Censoring = COMPLETE
    method: str = "mle"
    known: tuple[str, ...] = ()  # parameters that are held at their true values
    bounds: str = "wald"
    confidence: float = 0.95
    correct_bias: bool = False
    shares: tuple[float, ...] = ()  # B-lives to estimate too, by the share failed

    def check(self) -> None:
        """Raises InputError unless the whole study can run."""
        require_count("The number of runs", self.runs, FEWEST_RUNS, MOST_RUNS)
        require_seed(self.seed)
        require_choice("The method", self.method, METHODS)
        require_choice("The method for bounds", self.bounds, STUDY_BOUNDS)
        require_confidence(self.confidence)
        require_count("The number of parameter sets times the number of sizes", len(self.cells), 1, MOST_CELLS)
        require_count("The number of fits in all", len(self.cells) * self.runs, 1, MOST_FITS)
        if repeated := [size for size in self.sizes if self.sizes.count(size) > 1]:
            raise InputError(f"The sample size {repeated[0]} is given twice.")
        for share in self.shares:
            if not 0 < share < 1:
                raise InputError(f"The B-life is B{100 * share:g}; its percentage must lie between 0 and 100.")
        model = find_model(self.model)
        if {model.parameter(name) for name in self.known} == set(model.parameters):
            raise InputError("Every parameter is marked as known, so nothing is left to estimate.")
        for index, size in self.cells:
            Sampler(self.lives[index], size, self.censoring)

    @property
    def cells(self) -> list[tuple[int, int]]:
        """Each as the index of its set, and its size."""
        return list(product(range(len(self.sets)), self.sizes))

    @cached_property
    def lives(self) -> tuple[Distribution, ...]:
        """The true distribution of each set, with its parts in the order in which a fit would report them."""
        given = (distribution(self.model, values) for values in self.sets)
        return tuple(life if self.known else _as_reported(life) for life in given)

    @cached_property
    def estimated(self) -> tuple[str, ...]:
        return tuple(p.name for p in find_model(self.model).parameters if p.name not in self.known)

    @property
    def quantities(self) -> tuple[str, ...]:
        return *self.estimated, *(f"b{100 * share:g}" for share in self.shares)

    def truth(self, index: int) -> list[float]:
        """The true value of each of the `quantities` in one set."""
        life = self.lives[index]
        return [*(life.params[name] for name in self.estimated), *(life.ppf(share) for share in self.shares)]


def _as_reported(life: Distribution) -> Distribution:
    if not life.model.canonical:
        return life
    x = np.concatenate(life.coordinates)
    ordered = life.model.canonical(x)
    if np.array_equal(x, ordered):
        return life
    values = Distribution(life.model, ordered, life.frame.value).params
    return distribution(life.model, {name: float(f"{value:.12g}") for name, value in values.items()})


def combinations(choices: Mapping[str, Iterable[float]]) -> tuple[Values, ...]:
    """A parameter set for every combination."""
    return tuple(dict(zip(choices, values)) for values in product(*choices.values()))


def parse_sizes(text: str) -> tuple[int, ...]:
    """From whole numbers with commas or spaces between them."""
    words = [word for word in re.split(r"[,;\s]+", text) if word]
    for word in words or [text]:
        if not re.fullmatch(r"-?[1-9]\d{0,17}|0", word):
            raise InputError(
                f"The sample size is '{word}'; it must be a whole number from {FEWEST_UNITS} to {MOST_UNITS:,}. "
                "Write sizes like 20,50,1000."
            )
    return tuple(map(int, words))


def _hwep(*sets: Sequence[float]) -> tuple[Values, ...]:
    return tuple(dict(zip(("alpha", "gamma", "nu", "tau"), values)) for values in sets)


@dataclass(frozen=True)
class Preset:
    title: str
    design: Design
    caveat: str  # on comparing the result with the paper's tables


PRESETS = {
    "clfr": Preset(
        "The CLFR paper's study",
        Design("clfr", combinations(dict.fromkeys(("alpha", "beta", "lambda"), (2.0, 0.5))), (100, 200, 300), 5000),
        "Compare alpha and beta with the paper's Tables 3 to 10. Its figures for lambda depend on where an optimiser "
        "stops, and will not match.",
    ),
    "hwep": Preset(
        "The HWEP paper's study",
        Design("hwep", _hwep((0.6, 0.2, 1.0, 5.0), (0.9, 0.6, 0.7, 0.8)), (20, 30, 50, 100, 300)),
        "The errors in the paper's Table 4 lie far below the Cramér–Rao bound, so these will not match them. "
        "Either part of the model can take the role of wear-out, which makes the errors of small samples large.",
    ),
    "lindley": Preset(
        "The Lomax-Lindley paper's study",
        Design("tpl", combinations({"delta": (1.0, 1.5, 2.0, 3.0, 5.0), "alpha": (1.5,)}), (10, 30, 50)),
        "The paper's Table 1 does not say what its figures measure, so they cannot be compared with these.",
    ),
}
