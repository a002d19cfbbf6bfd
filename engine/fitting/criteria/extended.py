"""The base of likelihoods that add parameters to a model's, as repair processes and regressions do."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.progress import checkpoint
from engine.data.lifedata import LifeData
from engine.fitting.criteria.criterion import Criterion
from engine.fitting.criteria.weighted_ages import WeightedAges
from engine.fitting.objective import Derivatives, Exact, along
from engine.fitting.space import Extra, Point, Space
from engine.models.form import ANCHORS, Ages
from engine.models.tables import padded, rows_of


class ExtendedLikelihood(Criterion):
    """Give it to `Fitter` and to `bounds` in place of lives. Only `loglik` must be written."""

    def __init__(self, lives: Sequence[LifeData], extras: Sequence[Extra], ages: int | None = None) -> None:
        """For each sample, `lives` hold a failure, and roughly the ages that the model sees. They suggest starts."""
        super().__init__([WeightedAges.of(data) for data in lives])
        self.samples, self.extras = lives, tuple(extras)
        self.ages = ages or max(len(data.lower) for data in lives)

    @abstractmethod
    def loglik(self, at: Point, samples: Ints) -> Floats:
        """Shape (runs, points); NaN where the data are impossible. It must hold at the extras' closed ends too."""

    def derivatives(self, at: Point, samples: Ints) -> Derivatives | None:
        """At one point a run, in the form's coordinates and then all the linked extras. None asks for differences."""
        return None

    def failure_ages(self, at: Point, samples: Ints) -> tuple[Ages | Floats, Floats]:
        """The distinct ages at which the model meets failures, and how many at each. Spikes are looked for there."""
        ages = padded([own.ages for own in self.weighted], self.anchors[:, :1])
        return rows_of(ages, samples)[:, None], rows_of(padded([own.failures for own in self.weighted], 0), samples)

    @property
    def width(self) -> int:
        return ANCHORS + self.ages

    def value(self, at: Point, samples: Ints) -> Floats:
        checkpoint()
        return self.loglik(at, samples)

    def exact(self, space: Space) -> Exact | None:
        def free_derivatives(z: Floats, _: Floats, samples: Ints) -> Derivatives | None:
            found = self.derivatives(space.point(z[:, None], self.frame(samples)), samples)
            return found and along(space.free, found)

        # The coordinate of a fixed parameter of the model may move with the others, which `derivatives` cannot know.
        return None if space.held or type(self).derivatives is ExtendedLikelihood.derivatives else free_derivatives

    def failures(self, at: Point, samples: Ints) -> Iterator[tuple[Ages, Floats]]:
        ages, counts = self.failure_ages(at, samples)
        counts = counts.reshape(-1, counts.shape[-1])
        yield at.anchored(ages), np.pad(counts, ((0, 0), (ANCHORS, 0)))
