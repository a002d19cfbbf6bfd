"""How a number stretches time: ln T = coefficient · x + ln T₀, where x follows from the number by a law."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Floats
from engine.base.text import tidy

BOLTZMANN = 8.617333262e-5  # eV/K


@dataclass(frozen=True)
class Law:
    name: str
    meaning: str  # of the coefficient
    floor: float = -math.inf  # every value must lie above it
    degree: float = 0.0  # in kelvin, if the values are temperatures
    unit: str = ""
    curve: Callable[[Floats], Floats] = np.asarray

    @property
    def title(self) -> str:
        """Within a sentence."""
        return self.name.capitalize() if self.degree else self.name

    def x(self, values: Floats) -> Floats:
        return self.curve((values - self.floor) * self.degree if self.degree else values)


def _per_energy(kelvin: Floats) -> Floats:
    return 1 / (BOLTZMANN * kelvin)


def _arrhenius(unit: str, zero: float, degree: float) -> Law:
    return Law("arrhenius", "Activation energy (eV)", zero, degree, unit, _per_energy)


LAWS = {
    "linear": Law("linear", "Change in ln life per unit"),
    "power": Law("power", "Change in ln life per unit of ln value", 0.0, curve=np.log),
    "reciprocal": Law("reciprocal", "Change in ln life per unit of 1 / value", 0.0, curve=np.reciprocal),
    "arrhenius-c": _arrhenius("°C", -273.15, 1.0),
    "arrhenius-f": _arrhenius("°F", -459.67, 5 / 9),
    "arrhenius-k": _arrhenius("K", 0.0, 1.0),
}
_SCALES = {"c": "celsius|centigrade", "f": "fahrenheit", "k": "kelvins?"}
_HEAT = re.compile(r"temp|°|º|\bdeg|^t\b|heat|oven|ambient|junction", re.IGNORECASE)


def temperature_law(header: str) -> str:
    """The Arrhenius law in the unit that a header names, as `temp (C)`, `T_degF` and `Kelvin` do; or nothing.

    A lone letter counts only in brackets or beside a word for heat, since `Line C` names no unit.
    """
    text = re.sub(r"(?<=[a-z])(?=[CFK]$)|_", " ", tidy(header)).casefold()

    def names(letter: str, words: str) -> bool:
        marked = rf"{words}|(°|\bo|\bdeg(rees?)?\.?|\bgrad) ?{letter}\b|[(\[] ?{letter} ?[)\]]"
        return bool(re.search(marked, text) or (_HEAT.search(text) and re.search(rf"\b{letter}$", text)))

    named = [letter for letter, words in _SCALES.items() if names(letter, words)]
    return f"arrhenius-{named[0]}" if len(named) == 1 else ""


def unit_of(header: str) -> str:
    """What a header has in its last brackets."""
    found = re.search(r"[(\[]([^()\[\]]{1,12})[)\]]\s*$", header)
    return found[1].strip() if found else ""


def name_of(header: str) -> str:
    """A header without its unit."""
    return (header[: max(header.rfind("("), header.rfind("["))].strip() if unit_of(header) else "") or header
