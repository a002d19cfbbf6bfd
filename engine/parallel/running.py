"""The way in: `with open_pool(workers, scheduler) as pool: for index, result in run_all(calls, pool): ...`"""

import os
from collections.abc import Callable, Iterable, Iterator, Sized
from contextvars import copy_context
from itertools import islice
from queue import Empty, SimpleQueue

from engine.base.errors import InputError
from engine.base.progress import checkpoint, watched_by
from engine.parallel.pool import InlinePool, Pool, T, Task
from engine.parallel.processes import IN_WORKER, ProcessPool

MOST_WORKERS = 256


def cores() -> int:
    """Those that this process may use."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def open_pool(workers: int | None = None, scheduler: str | None = None) -> Pool:
    """The Dask cluster at `scheduler`, or else `workers` processes: by default one for each core."""
    if workers is not None and not 1 <= workers <= MOST_WORKERS:
        raise InputError(f"The number of workers is {workers}, but must be between 1 and {MOST_WORKERS}.")
    if scheduler:
        from engine.parallel.cluster import ClusterPool

        return ClusterPool(scheduler).connected()
    if workers is None:
        workers = 1 if IN_WORKER in os.environ else cores()  # inside a pool, the cores are taken already
    return InlinePool() if workers == 1 else ProcessPool(workers)


def run_all(calls: Iterable[Callable[[], T]], pool: Pool) -> Iterator[tuple[int, T]]:
    """Each call's index and result, as they finish. The first error, or leaving the loop, cancels the rest.

    `calls` is read only as fast as the pool works. If it has a length, the share done is reported to `checkpoint`.
    """
    total = len(calls) if isinstance(calls, Sized) else 0
    waiting, done = enumerate(calls), 0
    running: dict[Task[T], int] = {}
    finished: SimpleQueue[Task[T]] = SimpleQueue()
    caller = copy_context()

    def report(fraction: float | None = None) -> None:
        begun = (fraction or 0) + sum(task.fraction for task in running)
        caller.run(checkpoint, (done + begun) / total if total else None)

    try:
        while True:
            report()
            # A second call for each worker waits its turn, so that none stands idle between two.
            ahead = 1 if isinstance(pool, InlinePool) else 2 * pool.workers
            for index, call in islice(waiting, max(0, ahead - len(running))):
                with watched_by(report):  # an inline call's progress is a part of the whole
                    task = pool.submit(call)
                running[task] = index
                task.when_done(finished.put)
            if not running:
                return
            try:
                task = finished.get(timeout=0.1)
            except Empty:
                continue
            done += 1
            yield running.pop(task), task.result()
    finally:
        for task in running:
            task.cancel()
