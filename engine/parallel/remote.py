"""Carries a call to another process, and its result or error back."""

import pickle
import time
import traceback
from collections.abc import Callable
from itertools import count
from types import SimpleNamespace
from typing import Any

from engine.base.errors import Cancelled, InputError
from engine.base.progress import watched_by
from engine.parallel.pool import Task

Outcome = tuple[Any, Exception | None]

_REPORT_EVERY = 0.1  # seconds
_MOST_ATTEMPTS = 50


def pack(value: object) -> list[bytes]:
    """In pieces, of which the large ones are not copies: to copy them would hold the interpreter's lock.

    Meanwhile another thread may fill a cache of the value's. Caches are soon full, so it is enough to begin again.
    """
    for attempt in count(1):
        pieces: list[bytes] = []
        try:
            pickle.dump(value, SimpleNamespace(write=pieces.append), pickle.HIGHEST_PROTOCOL)
            break
        except RuntimeError as error:
            if "during iteration" not in str(error) or attempt == _MOST_ATTEMPTS:
                raise
    return pieces


def execute(call: bytes, is_cancelled: Callable[[], bool], report: Callable[[float], None]) -> bytes:
    """Runs a pickled call, in the worker. Whatever happens, the answer is a pickled outcome for `settle`."""
    reported = time.monotonic()

    def watch(fraction: float | None) -> None:
        nonlocal reported
        if is_cancelled():
            raise Cancelled
        if fraction is not None and time.monotonic() - reported >= _REPORT_EVERY:
            reported = time.monotonic()
            report(float(fraction))

    try:
        with watched_by(watch):
            return pickle.dumps((pickle.loads(call)(), None), pickle.HIGHEST_PROTOCOL)
    except Exception as error:
        return pickle.dumps((None, _portable(error)))


def _portable(error: Exception) -> Exception:
    trace = "".join(traceback.format_exception(error))
    try:
        error = pickle.loads(pickle.dumps(error))
    except Exception:
        error = RuntimeError(repr(error))
    if not isinstance(error, InputError | Cancelled):
        error.add_note(f"In the worker:\n{trace}")
    return error


def settle(task: Task[Any], outcome: Outcome) -> None:
    value, error = outcome
    if error is None:
        task.succeed(value)
    else:
        task.fail(error)
