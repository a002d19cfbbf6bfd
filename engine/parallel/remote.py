"""Carries a call to another process, and its result or error back."""

import io
import pickle
import time
import traceback
from collections.abc import Callable, Iterator
from typing import Any

from engine.base.errors import Cancelled, InputError
from engine.base.progress import watched_by
from engine.parallel.pool import Task

_REPORT_EVERY = 0.1  # seconds
_SLICE, _BREATH = 1 << 21, 0.004  # bytes, and the seconds between two slices


class _Yielding(io.BytesIO):
    """Copies a large buffer a slice at a time. In one go it would hold the interpreter's lock, and stall the window."""

    def write(self, buffer: Any) -> int:
        return sum(map(super().write, _slices(buffer)))

    def readinto(self, buffer: Any) -> int:
        return sum(map(super().readinto, _slices(buffer)))


def _slices(buffer: Any) -> Iterator[memoryview]:
    whole = pickle.PickleBuffer(buffer).raw()
    for start in range(0, len(whole), _SLICE):
        if start:
            time.sleep(_BREATH)
        yield whole[start : start + _SLICE]


def pack(value: object) -> bytes:
    packed = _Yielding()
    pickle.dump(value, packed, pickle.HIGHEST_PROTOCOL)
    return packed.getvalue()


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
            return pickle.dumps((pickle.loads(call)(), None), pickle.HIGHEST_PROTOCOL)  # no window waits here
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
    value, error = pickle.load(_Yielding(outcome))
    if error is None:
        task.succeed(value)
    else:
        task.fail(error)
