"""Carries a call to another process, and its result or error back."""

import pickle
import time
import traceback
from collections.abc import Callable
from typing import Any

from engine.errors import Cancelled, InputError
from engine.parallel.pool import Task
from engine.progress import watched_by

_REPORT_EVERY = 0.1  # seconds


def pack(value: object) -> bytes:
    return pickle.dumps(value, pickle.HIGHEST_PROTOCOL)


def execute(call: bytes, is_cancelled: Callable[[], bool], report: Callable[[float], None]) -> bytes:
    """Runs a packed call, in the worker. Whatever happens, the answer is an outcome for `settle`."""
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
            return pack((pickle.loads(call)(), None))
    except Exception as error:
        return pack((None, _portable(error)))


def _portable(error: Exception) -> Exception:
    trace = "".join(traceback.format_exception(error))
    try:
        error = pickle.loads(pack(error))
    except Exception:
        error = RuntimeError(repr(error))
    if not isinstance(error, InputError | Cancelled):
        error.add_note(f"In the worker:\n{trace}")
    return error


def settle(task: Task[Any], outcome: bytes) -> None:
    value, error = pickle.loads(outcome)
    if error is None:
        task.succeed(value)
    else:
        task.fail(error)
