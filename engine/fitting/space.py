"""What a search moves in: a model's coordinates and any extra parameters, less those that are fixed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from engine.base.arrays import Floats
from engine.models.form import ANCHORS, Ages, Coordinates, Curve, Form, behind_anchors
from engine.models.model import Model
from engine.models.parameters import Parameter


@dataclass(frozen=True)
class Extra(Parameter):
    """A parameter that a likelihood adds to the model's. It should be of order 1, and its link is its coordinate."""

    starts: tuple[float, ...] = field(kw_only=True)

    @property
    def ends(self) -> list[float]:
        """The ends of its range that it can take."""
        return [end for end in (self.domain.low, self.domain.high) if end in self.domain]


@dataclass(slots=True)
class Point:
    """All the parameters, for many runs at once. Each has the shape (runs, points, 1); `at[name]` is an extra one."""

    form: Form
    x: Coordinates
    frame: Ages
    extras: Mapping[str, Floats] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Floats:
        return self.extras[name]

    def curve(self, ages: Ages | Floats) -> Curve:
        """The model at ages that run along the last axis."""
        return self.form.curve(self.x, self.anchored(ages)).mapped(lambda log: log[..., ANCHORS:])

    def anchored(self, ages: Ages | Floats) -> Ages:
        if not isinstance(ages, Ages):
            return self.frame.followed_by(Ages.of(ages))
        return Ages(behind_anchors(self.frame.log, ages.log))


@dataclass(frozen=True, eq=False)
class Space:
    model: Model
    fixed: Mapping[str, float] = field(default_factory=dict)
    extras: tuple[Extra, ...] = ()

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        """In the order of the coordinates."""
        return self.model.form.parameters + self.extras

    @cached_property
    def key(self) -> tuple[object, ...]:
        """Equal for equal spaces, also after they have crossed to another process."""
        return self.model.id, frozenset(self.fixed.items()), self.extras

    @cached_property
    def free(self) -> list[int]:
        return [index for index, p in enumerate(self.parameters) if p.name not in self.fixed]

    @cached_property
    def held(self) -> dict[str, Floats]:
        """The model's own fixed parameters, linked."""
        return {
            p.name: p.domain.link(np.array(self.fixed[p.name])) for p in self.model.parameters if p.name in self.fixed
        }

    @cached_property
    def own(self) -> int:
        """How many of the free coordinates are the model's. The extras' follow them."""
        return len(self.model.parameters) - len(self.held)

    def expand(self, z: Floats, frame: Ages) -> Coordinates:
        """All the form's coordinates, from the free ones along the last axis of `z`."""
        x = [z[..., index : index + 1] for index in range(self.own)]
        if not self.held:
            return x
        form, blank = self.model.form, np.zeros((*z.shape[:-1], 1))
        held = {name: blank + linked for name, linked in self.held.items()}
        given = dict(zip(self.free, x))
        x = [given.get(index, blank) for index in range(len(form.parameters))]
        # A fixed parameter's coordinate may depend on another's, but never in a circle, so each pass settles one more.
        for _ in held:
            solved = form.coordinates(form.linked(x, frame) | held, frame)
            x = [given.get(index, value) for index, value in enumerate(solved)]
        return x

    def linked_extras(self, z: Floats) -> dict[str, Floats]:
        free = (z[..., index : index + 1] for index in range(self.own, z.shape[-1]))
        return {
            p.name: p.domain.link(np.full((*z.shape[:-1], 1), self.fixed[p.name]))
            if p.name in self.fixed
            else next(free)
            for p in self.extras
        }

    def point(self, z: Floats, frame: Ages) -> Point:
        free = (z[..., index : index + 1] for index in range(self.own, z.shape[-1]))
        extras = {
            p.name: np.full((*z.shape[:-1], 1), float(self.fixed[p.name]))
            if p.name in self.fixed
            else p.domain.unlink(next(free))
            for p in self.extras
        }
        return Point(self.model.form, self.expand(z, frame), frame, extras)

    def coordinates(self, linked: Mapping[str, Floats], frame: Ages) -> Floats:
        """The free coordinates along the last axis, from every linked parameter."""
        x = [*self.model.form.coordinates(linked, frame), *(linked[p.name] for p in self.extras)]
        return np.concatenate([x[index] for index in self.free], axis=-1)
