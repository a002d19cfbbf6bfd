"""What every pool offers, and the one that needs no other process."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import Future, InvalidStateError
from contextlib import suppress
from typing import Self, TypeVar, cast

T = TypeVar("T")


class Task(Future[T]):
    """A call in a pool. Unlike other futures it can be cancelled while it runs."""

    fraction = 0.0  # as of the call's last checkpoint

    def when_done(self, callback: Callable[[Self], object]) -> None:
        """Calls back on whichever thread ends the task."""
        self.add_done_callback(cast("Callable[[Future[T]], object]", callback))

    def succeed(self, value: T) -> None:
        with suppress(InvalidStateError):  # cancelled meanwhile
            self.set_result(value)

    def fail(self, error: BaseException) -> None:
        with suppress(InvalidStateError):
            self.set_exception(error)


class Pool(ABC):
    """A call must be picklable, and safe to run twice: it is run again if its worker dies."""

    workers: int  # how many calls run at once

    @abstractmethod
    def submit(self, call: Callable[[], T]) -> Task[T]: ...

    @abstractmethod
    def close(self) -> None:
        """Cancels what has not finished, and returns promptly."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class InlinePool(Pool):
    """Runs each call as it is submitted."""

    workers = 1

    def submit(self, call: Callable[[], T]) -> Task[T]:
        task: Task[T] = Task()
        try:
            task.succeed(call())
        except Exception as error:
            task.fail(error)
        return task

    def close(self) -> None:
        """Nothing is ever left running."""
