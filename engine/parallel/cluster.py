"""A pool on a Dask cluster. The scheduler itself reruns the calls of a worker that dies."""

import asyncio
import logging
import pickle
import threading
import time
import uuid
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from queue import SimpleQueue
from typing import Any, Self

from engine.base.errors import InputError
from engine.parallel.pool import Pool, T, Task
from engine.parallel.remote import execute, pack, settle
from engine.parallel.versions import mismatch, other_bathtub

CONNECT_TIMEOUT = 4.0  # seconds
PATIENCE = 8.0  # with a scheduler that is silent, or has no workers
_TICK = 0.02


def _execute_on_worker(call: bytes, key: str, topic: str) -> bytes:
    from distributed import get_worker

    worker = get_worker()
    return execute(
        call,
        is_cancelled=lambda: getattr(worker.state.tasks.get(key), "state", "cancelled") == "cancelled",
        report=lambda fraction: worker.log_event(topic, (key, fraction)),
    )


class ClusterPool(Pool):
    """Talks to the scheduler on a thread of its own, so that no caller ever waits for the network."""

    def __init__(self, address: str) -> None:
        self.workers = 1  # until the scheduler has said
        self._address = address.strip()
        self._topic = f"bathtub-{uuid.uuid4().hex}"
        self._client: Any = None
        self._lock = threading.Lock()
        self._waiting: SimpleQueue[tuple[str, Callable[[], Any], Task[Any]]] = SimpleQueue()
        self._tasks: dict[str, Task[Any]] = {}
        self._failure: Exception | None = None
        self._answered = threading.Event()
        self._closed = False
        self._difference = ""  # as of when its worker was alive, since its first piece of work may kill it
        self._thread = threading.Thread(target=lambda: asyncio.run(self._serve()), name="cluster", daemon=True)
        self._thread.start()

    def connected(self) -> Self:
        """Waits until the cluster has workers, or raises the reason why it cannot be used."""
        self._answered.wait()
        if self._failure:
            raise self._failure
        return self

    def submit(self, call: Callable[[], T]) -> Task[T]:
        task: Task[T] = Task()
        key = f"bathtub-{uuid.uuid4().hex}"
        task.add_done_callback(lambda _: self._tasks.pop(key, None))
        with self._lock:
            if self._failure:
                task.fail(self._failure)
            else:
                self._tasks[key] = task
                self._waiting.put((key, call, task))
        return task

    def close(self) -> None:
        self._closed = True
        for task in list(self._tasks.values()):
            task.cancel()
        self._thread.join(timeout=0.25)  # time to say goodbye to a scheduler that listens

    async def _serve(self) -> None:
        try:
            await self._connect()
            await self._work(self._client)
            self._give_up(RuntimeError("The pool is closed."))
        except Exception as error:
            self._give_up(error)
        if self._client is not None:  # even one that never connected
            with suppress(Exception):
                await asyncio.wait_for(self._client.close(), CONNECT_TIMEOUT)

    def _give_up(self, error: Exception) -> None:
        with self._lock:
            self._failure = error
        for task in list(self._tasks.values()):
            task.fail(error)
        self._answered.set()

    async def _connect(self) -> None:
        try:
            from distributed import Client
            from distributed.versions import VersionMismatchWarning
        except ImportError as error:
            raise InputError("A cluster needs Dask: install Bathtub with its extra, as bathtub[cluster].") from error
        logging.getLogger("distributed").setLevel(logging.CRITICAL)  # we say what went wrong, in one sentence
        warnings.simplefilter("ignore", VersionMismatchWarning)
        try:
            self._client = Client(self._address, asynchronous=True, timeout=CONNECT_TIMEOUT, set_as_default=False)
            await asyncio.wait_for(self._client, CONNECT_TIMEOUT + 1)
            self._client.subscribe_topic(self._topic, self._on_progress)
        except Exception as error:
            if not isinstance(error, OSError | TimeoutError):
                await self._refuse_unlike_versions(error)
            raise InputError(
                f"No Dask scheduler answers at “{self._address}”: check that one is running, "
                "and that the address looks like tcp://HOST:8786."
            ) from error

    async def _refuse_unlike_versions(self, error: BaseException | None = None) -> None:
        """Asked only after something has failed, since many a difference does no harm."""
        if difference := self._difference or await mismatch(getattr(self._client, "scheduler", None), CONNECT_TIMEOUT):
            raise InputError(f"The cluster at {self._address} cannot be used: {difference}") from error

    async def _work(self, client: Any) -> None:
        watch = asyncio.create_task(self._watch(client))
        running: set[asyncio.Task[None]] = set()
        while not (self._closed or watch.done()):
            while self._answered.is_set() and not self._waiting.empty():
                running.add(run := asyncio.create_task(self._run(client, *self._waiting.get())))
                run.add_done_callback(running.discard)
            await asyncio.sleep(_TICK)
        watch.cancel()
        with suppress(asyncio.CancelledError):
            await watch  # raises its reason, if it has ended by itself

    async def _watch(self, client: Any) -> None:
        """Raises once the cluster is of no more use."""
        staffed, known = time.monotonic(), 0
        while True:
            threads = await self._count_threads(client)
            if threads > known:
                self._difference = await mismatch(client.scheduler, PATIENCE)
                if other := await other_bathtub(client, PATIENCE):
                    raise InputError(f"The cluster at {self._address} cannot be used: {other}")
            if known := threads:
                self.workers, staffed = threads, time.monotonic()
                self._answered.set()
            elif time.monotonic() - staffed > PATIENCE:
                await self._refuse_unlike_versions()
                raise InputError(f"The Dask scheduler at {self._address} has no workers: start some with dask worker.")
            await asyncio.sleep(0.25)

    async def _count_threads(self, client: Any) -> int:
        try:
            return int(sum((await asyncio.wait_for(client.nthreads(), PATIENCE)).values()))
        except Exception as error:
            raise InputError(f"The connection to the Dask scheduler at {self._address} was lost.") from error

    async def _run(self, client: Any, key: str, call: Callable[[], Any], task: Task[Any]) -> None:
        try:
            if outcome := await self._outcome(client, key, b"".join(pack(call)), task):
                settle(task, pickle.loads(outcome))
        except Exception as error:
            task.fail(error)

    async def _outcome(self, client: Any, key: str, call: bytes, task: Task[Any]) -> bytes | None:
        """A call's own error is inside its outcome, so whatever is raised here is the cluster's."""
        from distributed import KilledWorker

        try:
            # An argument equal to the key would be taken for a dependency, so the key travels inside the function.
            future = client.submit(partial(_execute_on_worker, key=key, topic=self._topic), call, key=key)
            while not future.done():
                if task.done():
                    await future.cancel()
                    return None
                await asyncio.sleep(_TICK)
            return bytes(await future)
        except KilledWorker as error:
            await self._refuse_unlike_versions(error)
            raise InputError(
                "Several workers of the cluster died on the same piece of work; they may have run out of memory."
            ) from error
        except (Exception, asyncio.CancelledError) as error:
            if task.done():
                return None
            await self._count_threads(client)
            await self._refuse_unlike_versions(error)
            cause = error if isinstance(error, ImportError) else error.__cause__ or error
            raise InputError(
                f"The cluster at {self._address} could not run the work ({type(cause).__name__}: {cause}). "
                "Its scheduler, too, needs the same Bathtub as this machine."
            ) from error

    def _on_progress(self, event: tuple[float, tuple[str, float]]) -> None:
        _, (key, fraction) = event
        if task := self._tasks.get(key):
            task.fraction = fraction
