"""The worker's thread. It feeds the pools fairly, runs the tiny calls itself, and touches no widget."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any

from PySide6.QtCore import QThread, Signal

from engine.base import Cancelled, watched_by
from engine.parallel import InlinePool, Pool, Task


@dataclass(eq=False)
class Job:
    """The GUI thread sets `cancelled` and reads `running`; the rest is the dispatcher's."""

    calls: Sequence[Callable[[], Any]]
    direct: bool = False
    scheduler: str = ""
    cancelled: bool = False
    started: int = 0
    running: dict[Task[Any], int] = field(default_factory=dict)
    pool: Pool = field(default_factory=InlinePool)

    def watch(self, _fraction: float | None) -> None:
        if self.cancelled:
            raise Cancelled


class Dispatcher(QThread):
    succeeded = Signal(object)  # (job, index, value), in a tuple so that Qt converts nothing
    failed = Signal(object)  # (job, error)

    def __init__(self, processes: Pool) -> None:
        super().__init__()
        self._processes = processes
        self._inbox: SimpleQueue[Callable[[], object]] = SimpleQueue()
        self._jobs: list[Job] = []  # the one that has waited longest for a turn is first
        self._stopping = False

    def add(self, job: Job) -> None:
        self._inbox.put(partial(self._admit, job))

    def cancel(self, job: Job) -> None:
        job.cancelled = True
        self._inbox.put(partial(self._drop, job))

    def stop(self) -> None:
        self._stopping = True
        for job in list(self._jobs):
            job.cancelled = True
        self._inbox.put(lambda: None)
        self.wait()

    def run(self) -> None:
        while not self._stopping:
            job = min(filter(self._may_start, self._jobs), key=lambda job: len(job.running), default=None)
            try:
                # A cluster gains workers without telling us, so look again now and then.
                self._inbox.get(block=job is None, timeout=0.25 if self._jobs else None)()
            except Empty:
                if job:
                    self._start_next(job)
        for job in list(self._jobs):
            self._drop(job)

    def _admit(self, job: Job) -> None:
        if job.scheduler:
            from engine.parallel import ClusterPool

            job.pool = ClusterPool(job.scheduler)
        elif not job.direct:
            job.pool = self._processes
        self._jobs.append(job)

    def _may_start(self, job: Job) -> bool:
        if job.cancelled or job.started == len(job.calls):
            return False
        if job.pool is not self._processes:
            return len(job.running) < 2 * job.pool.workers
        # No job takes the last process, so that a fit starts at once in the middle of a study.
        in_use = sum(len(other.running) for other in self._jobs if other.pool is job.pool)
        return in_use < job.pool.workers and len(job.running) < max(1, job.pool.workers - 1)

    def _start_next(self, job: Job) -> None:
        self._jobs.remove(job)
        self._jobs.append(job)
        try:
            with watched_by(job.watch):
                task = job.pool.submit(job.calls[job.started])
        except Exception as error:
            self._fail(job, error)
            return
        job.running[task] = job.started
        job.started += 1
        task.when_done(lambda task: self._inbox.put(partial(self._finish, job, task)))

    def _finish(self, job: Job, task: Task[Any]) -> None:
        if task not in job.running:
            return
        if error := Cancelled() if task.cancelled() else task.exception():
            self._fail(job, error)
            return
        self.succeeded.emit((job, job.running.pop(task), task.result()))
        if job.started == len(job.calls) and not job.running:
            self._drop(job)

    def _fail(self, job: Job, error: BaseException) -> None:
        self.failed.emit((job, error))
        self._drop(job)

    def _drop(self, job: Job) -> None:
        if job in self._jobs:
            self._jobs.remove(job)
            while job.running:
                job.running.popitem()[0].cancel()
            if job.pool is not self._processes:
                job.pool.close()
