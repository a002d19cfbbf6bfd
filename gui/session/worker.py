"""The window's only door to the engine."""

import atexit
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QCoreApplication, QObject, QSettings, Qt, QTimer, Signal, Slot
from shiboken6 import isValid

from engine.base import Cancelled
from engine.parallel import ProcessPool, cores
from gui.messages import show_error
from gui.session.dispatcher import Dispatcher, Job
from gui.session.garbage import GarbageCollector

T = TypeVar("T")

_SCHEDULER_SETTING = "cluster/scheduler"
# Painting waits this long for the interpreter's lock at each call into Python. Windows waits in whole milliseconds.
_SWITCH_SECONDS = 0.001 if sys.platform == "win32" else 0.0005
_WARM_PROCESSES = 4  # the others start when there is work for them


@dataclass(frozen=True)
class Progress:
    channel: str
    title: str
    done: int
    total: int
    fraction: float
    seconds_left: float | None


@dataclass(eq=False)
class _Request:
    channel: str
    job: Job
    title: str = ""
    owner: QObject | None = None
    on_result: Callable[[int, Any], object] | None = None
    on_done: Callable[[list[Any]], object] | None = None
    on_error: Callable[[Exception], object] | None = None
    on_cancelled: Callable[[], object] | None = None
    successor: "_Request | None" = None
    values: dict[int, Any] = field(default_factory=dict)
    first_progress: tuple[float, float] | None = None  # when, and how much
    fraction: float = 0.0

    def is_orphan(self) -> bool:
        callbacks = (self.on_result, self.on_done, self.on_error, self.on_cancelled)
        owners = (self.owner, *(getattr(callback, "__self__", None) for callback in callbacks))
        return any(isinstance(owner, QObject) and not isValid(owner) for owner in owners)

    def measure(self) -> Progress:
        done, total, now = len(self.values), len(self.job.calls), time.monotonic()
        begun = sum(task.fraction for task in list(self.job.running))
        self.fraction = min(1.0, max(self.fraction, (done + begun) / max(total, 1)))
        left = None
        if self.first_progress:  # the pace is taken from then on, as starting up says nothing about it
            elapsed, gained = now - self.first_progress[0], self.fraction - self.first_progress[1]
            left = elapsed * (1 - self.fraction) / gained if elapsed > 1 and gained > 0 else None
        elif self.fraction > 0:
            self.first_progress = now, self.fraction
        return Progress(self.channel, self.title, done, total, self.fraction, left)


class Worker(QObject):
    """Runs requests side by side, one on each channel, and calls back on the GUI thread."""

    progressed = Signal(object)  # the Progress of the newest request with a title, or None when there is none
    idle = Signal()

    def __init__(self, parent: QObject | None = None, pool: ProcessPool | None = None) -> None:
        """A `pool` that is passed in is left open at shutdown."""
        super().__init__(parent)
        sys.setswitchinterval(_SWITCH_SECONDS)
        self._requests: dict[str, _Request] = {}
        self._closed = False
        self._pool = pool or ProcessPool(cores() + 1)
        self._collector = GarbageCollector(self, partial(bool, self._requests))
        self._ticker = QTimer(self, interval=100)
        self._ticker.timeout.connect(self._tick)
        self._thread = Dispatcher(self._pool)
        self._thread.succeeded.connect(self._on_succeeded, Qt.ConnectionType.QueuedConnection)
        self._thread.failed.connect(self._on_failed, Qt.ConnectionType.QueuedConnection)
        self._thread.start()
        self._stop = _stopper(self._thread, None if pool else self._pool)
        self.destroyed.connect(self._stop)
        if application := QCoreApplication.instance():
            application.aboutToQuit.connect(self.shutdown)

    @property
    def busy(self) -> bool:
        return bool(self._requests)

    @property
    def scheduler(self) -> str:
        """The address of the Dask cluster for requests that may use one; empty for none. It is remembered."""
        return str(QSettings().value(_SCHEDULER_SETTING, ""))

    @scheduler.setter
    def scheduler(self, address: str) -> None:
        QSettings().setValue(_SCHEDULER_SETTING, address.strip())

    def is_running(self, channel: str) -> bool:
        return channel in self._requests

    def warm_up(self, modules: Sequence[str] = ("engine.analysis",)) -> None:
        """Starts the processes, with `modules` loaded. Call it once the window is on screen."""
        self._pool.warm_up(modules, _WARM_PROCESSES)

    def submit(
        self,
        channel: str,
        calls: Sequence[Callable[[], T]],
        *,
        title: str = "",
        on_result: Callable[[int, T], object] | None = None,
        on_done: Callable[[list[T]], object] | None = None,
        on_error: Callable[[Exception], object] | None = None,
        on_cancelled: Callable[[], object] | None = None,
        owner: QObject | None = None,
        cluster: bool = False,
        direct: bool = False,
    ) -> None:
        """Runs picklable `calls` in place of the channel's last request, of which nothing more is then heard.

        `on_result` gets each index and value as it comes. The request ends in one of `on_done`, with all values in
        order; `on_error`, which by default shows a dialog; and `on_cancelled`. It ends in silence once `owner`, or a
        QObject whose method is a callback, is destroyed.

        Without a `title` it shows no progress. With `cluster` it runs on the `scheduler`, if one is set. With `direct`
        it runs on the worker's thread: that is for calls of a few milliseconds, which then need not be picklable.
        """
        job = Job(calls, direct, self.scheduler if cluster else "")
        self._begin(_Request(channel, job, title, owner, on_result, on_done, on_error, on_cancelled))

    def follow(
        self,
        channel: str,
        call: Callable[[], T],
        on_value: Callable[[T], object],
        *,
        on_error: Callable[[Exception], object] | None = None,
        owner: QObject | None = None,
        direct: bool = True,
    ) -> None:
        """For a slider: the running call finishes and is delivered, and then only the newest runs.

        With `submit`, a drag that is quicker than its calls would show nothing until it stopped.
        """
        owner = owner or getattr(on_value, "__self__", None)
        request = _Request(channel, Job([call], direct), "", owner, lambda _, value: on_value(value), None, on_error)
        if running := self._requests.get(channel):
            running.successor = request
        else:
            self._begin(request)

    def cancel(self, channel: str) -> None:
        if request := self._requests.get(channel):
            request.successor = None
            self._end(request, request.on_cancelled)

    def cancel_all(self, prefix: str = "") -> None:
        for channel in [channel for channel in self._requests if channel.startswith(prefix)]:
            self.cancel(channel)

    @Slot()
    def shutdown(self) -> None:
        """Ends the thread and every process, at once and without a callback. Later requests are ignored."""
        self._closed = True
        self._requests.clear()
        self._ticker.stop()
        self._stop()
        self._collector.stop()

    def _begin(self, request: _Request) -> None:
        if self._closed:
            return
        if old := self._requests.pop(request.channel, None):
            self._thread.cancel(old.job)
        self._requests[request.channel] = request
        if not self._ticker.isActive():
            self._ticker.start()
        if request.job.calls:
            self._thread.add(request.job)
        else:
            self._thread.succeeded.emit((request.job, None, None))

    def _end(self, request: _Request, callback: Callable[..., object] | None, *arguments: object) -> None:
        del self._requests[request.channel]
        self._thread.cancel(request.job)
        if request.successor:
            self._begin(request.successor)
        try:
            if callback and not request.is_orphan():
                callback(*arguments)
        finally:
            if isValid(self) and not self._requests:  # the callback may have asked for more
                self._ticker.stop()
                self.progressed.emit(None)
                self.idle.emit()

    def _current(self, job: Job) -> _Request | None:
        return next((request for request in self._requests.values() if request.job is job), None)

    @Slot(object)
    def _on_succeeded(self, message: tuple[Job, int | None, object]) -> None:
        job, index, value = message
        if not (request := self._current(job)):
            return
        try:
            if index is not None:
                request.values[index] = value if request.on_done else None
                if request.on_result and not request.is_orphan():
                    request.on_result(index, value)
        finally:
            if len(request.values) == len(job.calls) and self._current(job):
                self._end(request, request.on_done, [request.values[index] for index in range(len(job.calls))])

    @Slot(object)
    def _on_failed(self, message: tuple[Job, Exception]) -> None:
        job, error = message
        if not (request := self._current(job)):
            return
        if isinstance(error, Cancelled):
            self._end(request, request.on_cancelled)
        else:
            self._end(request, request.on_error or show_error, error)

    @Slot()
    def _tick(self) -> None:
        for request in list(self._requests.values()):
            if request.is_orphan() and self._current(request.job):
                self._end(request, None)
        measured = [request.measure() for request in self._requests.values() if request.title]
        self.progressed.emit(measured[-1] if measured else None)


def _stopper(thread: Dispatcher, pool: ProcessPool | None) -> Callable[[], None]:
    """Qt aborts if a running thread is destroyed, so the exit handler holds this one until it has been stopped."""

    def stop() -> None:
        atexit.unregister(stop)
        if isValid(thread):
            thread.stop()
        if pool:
            pool.close()

    return atexit.register(stop)
