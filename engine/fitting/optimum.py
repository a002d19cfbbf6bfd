"""Where a search ended."""

from dataclasses import dataclass
from typing import Literal

from engine.base.arrays import Floats
from engine.fitting.space import Space

Verdict = Literal["peak", "level", "runaway", "lost"]


@dataclass(frozen=True, eq=False)
class Optimum:
    """For one sample. After a collapse, `space` is that of the simpler model."""

    verdict: Verdict
    space: Space
    anchors: Floats
    z: Floats
    information: Floats
    value: float
    path: tuple[int, ...] = ()  # which of its limits each model took on the way down to `space`
    spike_set_aside: bool = False
    spike_forced: bool = False
    resting: int = 0  # the fewest failures on which a steep part rests; 0 if none does

    @property
    def found(self) -> bool:
        return self.verdict in ("peak", "level")
