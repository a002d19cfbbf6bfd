"""The kinds of process: what a repair does, and whether positions differ. Any life model can be the hazard of each."""

from __future__ import annotations

from dataclasses import dataclass, replace

from engine.models.builder import find_model
from engine.repairs.repair import Repair

_REPAIRS: dict[Repair, tuple[str, str]] = {
    "renewal": ("renewal", "As good as new"),
    "minimal": ("power_law", "As bad as old"),
    "kijima1": ("kijima1", "Partly renewed, Kijima I"),
    "kijima2": ("kijima2", "Partly renewed, Kijima II"),
}
MEANINGS: dict[Repair, str] = {
    "renewal": "A repair makes the asset as good as new, so only the time since the last one matters.",
    "minimal": "A repair leaves the asset as old as it was. With a Weibull hazard this is the power law (Crow-AMSAA).",
    "kijima1": "A repair leaves the share q of the wear since the last repair.",
    "kijima2": "A repair leaves the share q of all the wear so far.",
}


@dataclass(frozen=True)
class Scheme:
    repair: Repair = "renewal"
    hazard: str = "weibull"  # a model's id
    unlike: bool = False
    drifting: bool = False  # the level of the hazard moves with the calendar

    @property
    def is_constant(self) -> bool:
        return self.hazard == "exponential"

    @property
    def id(self) -> str:
        """As in `renewal_unlike`, or `renewal_unlike:lognormal` with another hazard than the Weibull."""
        kind = "constant" if self.is_constant else "trend" if self.drifting else _REPAIRS[self.repair][0]
        kind += "_unlike" * self.unlike
        return kind if self.hazard in ("exponential", "weibull") else f"{kind}:{self.hazard}"

    @property
    def name(self) -> str:
        hazard = "" if self.hazard == "weibull" else f", {find_model(self.hazard).name}"
        kind = "Constant rate" if self.is_constant else _REPAIRS[self.repair][1] + hazard
        return kind + ", drifting" * self.drifting + ", assets differ" * self.unlike

    @property
    def phrase(self) -> str:
        """Its name within a sentence."""
        return self.name[0].lower() + self.name[1:]

    @property
    def meaning(self) -> str:
        kind = "Failures come at random, whatever the age." if self.is_constant else MEANINGS[self.repair]
        kind += " The rate drifts with the calendar: trend is the logarithm of its change over the log." * self.drifting
        return kind + " Each asset has a rate of its own." * self.unlike

    @property
    def alike(self) -> Scheme:
        return replace(self, unlike=False)

    @property
    def differing(self) -> Scheme:
        return replace(self, unlike=True)


CONSTANT, RENEWAL, POWER_LAW = Scheme(hazard="exponential"), Scheme(), Scheme("minimal")
TREND = Scheme(drifting=True)
STANDARD = (
    *(each for scheme in (CONSTANT, RENEWAL, POWER_LAW) for each in (scheme, scheme.differing)),
    Scheme("kijima1"),
    Scheme("kijima2"),
)
