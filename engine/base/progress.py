"""Lets long work report its progress and be cancelled, without knowing who watches."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar, copy_context

Watcher = Callable[[float | None], None]

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


def checkpoint(fraction: float | None = None) -> None:
    """Report how much is done, if known. The watcher may raise `Cancelled`."""
    if watcher := _watcher.get():
        watcher(fraction)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


@contextmanager
def part_of_progress(start: float, share: float) -> Iterator[None]:
    """Work inside reports its own progress from 0 to 1, which is this part of the whole."""
    outer = copy_context()
    with watched_by(lambda done: outer.run(checkpoint, None if done is None else start + share * done)):
        yield
