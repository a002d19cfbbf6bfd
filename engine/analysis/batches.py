"""Steps that are far quicker together, as when a thousand small groups are fitted as one array."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar

Value = TypeVar("Value")

_MOST_ROWS, _MOST_STEPS = 12_000, 100  # of one batch, so that progress shows and Cancel is felt
_PADDING = 1.5  # how much larger its largest item may be than its smallest, to which all are padded
_SHARES = 8  # for workers. It is fixed, since padding changes the last digits, and every machine must give the same
_TINY = 20  # rows, below which padding costs nothing


@dataclass(frozen=True, eq=False)
class Batchable(Generic[Value]):
    """A step whose function takes a list of items, then the arguments that they share, and gives a value for each."""

    function: Callable[..., list[Value]]
    item: object
    rows: int
    shared: tuple[Any, ...] = ()

    def __call__(self) -> Value:
        return self.function([self.item], *self.shared)[0]


def in_batches(
    steps: Sequence[Callable[[], Value]], workers: int = 1
) -> list[tuple[list[int], Callable[[], list[Value]]]]:
    """The same work in fewer steps, each with the places of those that it stands for."""
    alone, kinds = [], dict[Hashable, list[tuple[int, Batchable[Value]]]]()
    for place, step in enumerate(steps):
        if isinstance(step, Batchable):
            kinds.setdefault((step.function, repr(step.shared)), []).append((place, step))
        else:
            alone.append(([place], partial(_listed, step)))
    joined: list[tuple[list[int], Callable[[], list[Value]]]] = list(alone)
    for members in kinds.values():
        members.sort(key=lambda member: -member[1].rows)
        most = min(_MOST_STEPS, -(-len(members) // _SHARES))
        while members:
            first = members[0][1]
            room = members[: max(min(most, _MOST_ROWS // max(first.rows, 1)), 1)]
            batch = [(place, step) for place, step in room if max(step.rows, _TINY) * _PADDING >= first.rows]
            call = partial(first.function, [step.item for _, step in batch], *first.shared)
            joined.append(([place for place, _ in batch], call))
            members = members[len(batch) :]
    return sorted(joined, key=lambda each: min(each[0]))


def _listed(step: Callable[[], Value]) -> list[Value]:
    return [step()]
