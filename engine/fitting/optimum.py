"""Where a search ended."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from engine.base.arrays import Floats, Ints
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


def stacked(optima: Sequence[Optimum | None], most: int = 10_000) -> Iterator[tuple[Ints, Optimum]]:
    """The places of those found that ended alike, and one optimum whose arrays have a row for each of them."""
    alike: dict[tuple[object, ...], dict[int, Optimum]] = {}
    for place, optimum in enumerate(optima):
        if optimum and optimum.found:
            alike.setdefault((optimum.space.key, optimum.path), {})[place] = optimum
    for some in alike.values():
        for first in range(0, len(some), most):
            places, own = zip(*list(some.items())[first : first + most])
            anchors, z, information, value = map(
                np.array, zip(*((o.anchors, o.z, o.information, o.value) for o in own))
            )
            yield np.array(places), replace(own[0], anchors=anchors, z=z, information=information, value=value)
