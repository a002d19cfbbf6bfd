"""Runs one study at a time on the worker, and hands over its results as they grow."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal, Slot

from engine.simulation import Batch, Design, assemble, study_calls
from gui.messages import show_error
from gui.session.worker import Worker

CHANNEL = "simulate study"
_SUMMARY = "simulate summary"
_PAUSE = 500  # milliseconds between two summaries of a running study


class StudyRunner(QObject):
    running_changed = Signal(bool)
    grew = Signal(object)  # the Study so far
    ended = Signal(object)  # the Study as it finished or was stopped, or None if no run was made

    def __init__(self, worker: Worker, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._worker = worker
        self._design: Design | None = None
        self._batches: list[Batch] = []
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE)
        self._pause.timeout.connect(self._summarise)

    @property
    def running(self) -> bool:
        return self._design is not None

    def start(self, design: Design) -> None:
        self._design, self._batches = design, []
        self.running_changed.emit(True)
        planning = [partial(study_calls, design)]
        self._worker.submit(
            CHANNEL, planning, on_result=self._run, on_error=self._fail, on_cancelled=self._end, direct=True
        )

    def cancel(self) -> None:
        self._worker.cancel(CHANNEL)

    def _run(self, _index: int, calls: list[Callable[[], Batch]]) -> None:
        self._summarise()
        self._worker.submit(
            CHANNEL,
            calls,
            title="Fitting batches of samples",
            on_result=self._take,
            on_done=lambda _: self._end(),
            on_error=self._fail,
            on_cancelled=self._end,
            cluster=True,
        )

    def _take(self, _index: int, batch: Batch) -> None:
        self._batches.append(batch)
        if not self._pause.isActive():
            self._pause.start()

    @Slot()
    def _summarise(self) -> None:
        if self._design:
            self._worker.follow(_SUMMARY, partial(assemble, self._design, [*self._batches]), self.grew.emit, owner=self)

    def _fail(self, error: Exception) -> None:
        show_error(error)
        self._end()

    def _end(self) -> None:
        self._pause.stop()
        self._worker.cancel(_SUMMARY)
        if self._design and self._batches:
            self._worker.submit(
                _SUMMARY,
                [partial(assemble, self._design, self._batches)],
                on_result=lambda _, study: self._hand_over(study),
                on_cancelled=lambda: self._hand_over(None),
                owner=self,
                direct=True,
            )
        else:
            self._hand_over(None)

    def _hand_over(self, study: object) -> None:
        self._design, self._batches = None, []
        self.ended.emit(study)
        self.running_changed.emit(False)
