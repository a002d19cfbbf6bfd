"""An object that lives in a worker process, so that only the questions put to it and its answers travel."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic

from engine.parallel.pool import T

_housed: dict[str, Any] = {}  # in a worker


@dataclass(frozen=True, eq=False)
class Resident(Generic[T]):
    """`value` is sent once, and again only if its process is lost. It may cache its work, but no answer may need that.

    The process lets it go when nothing refers to the `Resident` any more.
    """

    value: T


class Visit:
    """The call `function(resident.value, *arguments)`."""

    def __init__(self, resident: Resident[Any], function: Callable[..., Any], *arguments: object) -> None:
        self.resident, self.function, self.arguments = resident, function, arguments

    def __call__(self) -> Any:
        return self.function(self.resident.value, *self.arguments)


def house(value: object) -> None:
    _housed["value"] = value


def ask_housed(function: Callable[..., T], *arguments: object) -> T:
    return function(_housed["value"], *arguments)
