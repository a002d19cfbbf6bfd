"""A pool of processes on this machine, in which any one can be stopped or lost without harm to the others.

ProcessPoolExecutor cannot do that: one death breaks it whole, a running call cannot be cancelled, and its workers
outlive a parent that is killed.
"""

import importlib
import os
import pickle
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any
from weakref import WeakValueDictionary

from engine.base.errors import InputError
from engine.parallel.pool import Pool, T, Task
from engine.parallel.remote import Outcome, pack, settle
from engine.parallel.resident import Resident, Visit, ask_housed, house

IN_WORKER = "BATHTUB_WORKER"
FROZEN_WORKER = "bathtub-worker.exe"  # child.py, as the installer ships it

_ATTEMPTS = 3
_GRACE = 0.75  # seconds for a cancelled call to reach a checkpoint
_WINDOWS_FLAGS = ("CREATE_NO_WINDOW", "BELOW_NORMAL_PRIORITY_CLASS")
_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


class _Lost(Exception):
    """The process died, or would not stop."""


def _command() -> list[str]:
    if getattr(sys, "frozen", False):
        return [str(Path(sys.executable).with_name(FROZEN_WORKER))]
    return [sys.executable, "-P", "-m", "engine.parallel.child"]


class _Process:
    def __init__(self) -> None:
        settings = dict.fromkeys((*_THREAD_LIMITS, IN_WORKER), "1") | {"PYTHONPATH": os.pathsep.join(sys.path)}
        self._child = subprocess.Popen(
            _command(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | settings,
            process_group=0 if os.name == "posix" else None,  # so that Ctrl+C reaches only the parent
            creationflags=sum(getattr(subprocess, flag, 0) for flag in _WINDOWS_FLAGS),
        )
        assert self._child.stdin and self._child.stdout
        self._orders, self._answers = self._child.stdin, self._child.stdout
        self._messages: SimpleQueue[Outcome | float | None] = SimpleQueue()
        self.is_home = False
        threading.Thread(target=self._listen, name="pool listener", daemon=True).start()

    def run(self, call: Callable[[], Any], task: Task[Any]) -> Outcome:
        self._send(pack(call))
        deadline = None
        while True:
            if deadline is None and task.cancelled():
                self._send([])
                deadline = time.monotonic() + _GRACE
            if deadline is not None and time.monotonic() > deadline:
                raise _Lost
            with suppress(Empty):
                match self._messages.get(timeout=0.02):
                    case tuple(outcome):
                        return outcome
                    case float(fraction):
                        task.fraction = fraction
                    case None:
                        raise _Lost

    def kill(self) -> None:
        self._child.kill()
        self._child.wait()
        with suppress(OSError):
            self._orders.close()

    def _send(self, order: list[bytes]) -> None:
        try:
            pickle.dump(order, self._orders, pickle.HIGHEST_PROTOCOL)
            self._orders.flush()
        except (OSError, ValueError) as error:  # the pipe is broken, or closed
            raise _Lost from error

    def _listen(self) -> None:
        """Large arrays go from the pipe straight to their place, and meanwhile the window's thread can run."""
        try:
            with self._answers, suppress(EOFError, OSError, pickle.UnpicklingError):
                while True:
                    self._messages.put(pickle.load(self._answers))
        except Exception as error:  # the answer cannot be built here, and the rest of it still fills the pipe
            self._messages.put((None, error))
        self._messages.put(None)


def _import_all(modules: Sequence[str]) -> None:
    for module in modules:
        importlib.import_module(module)


class ProcessPool(Pool):
    """A thread tends each process. Processes start when they are first needed, or at `warm_up`."""

    def __init__(self, workers: int) -> None:
        self.workers = workers
        self._changed = threading.Condition()
        self._waiting: deque[tuple[Callable[[], Any], Task[Any]]] = deque()
        self._idle = set(range(workers))
        self._processes: dict[int, _Process] = {}
        self._residents: WeakValueDictionary[int, Resident[Any]] = WeakValueDictionary()
        self._preload: Sequence[str] = ()
        self._warm = 0
        self._closed = False
        self._threads = [threading.Thread(target=self._tend, args=(slot,), daemon=True) for slot in range(workers)]
        for thread in self._threads:
            thread.start()

    def warm_up(self, modules: Sequence[str], processes: int) -> None:
        """From now on, keeps that many processes ready with `modules` imported."""
        with self._changed:
            self._preload, self._warm = modules, processes
            self._changed.notify_all()

    def submit(self, call: Callable[[], T]) -> Task[T]:
        task: Task[T] = Task()
        with self._changed:
            if self._closed:
                raise RuntimeError("The pool is closed.")
            self._waiting.append((call, task))
            self._changed.notify_all()
        return task

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self._changed.notify_all()
        for slot in range(self.workers):
            self._discard(slot)
        for thread in self._threads:
            thread.join()
        while self._waiting:
            self._waiting.pop()[1].cancel()

    def _tend(self, slot: int) -> None:
        while work := self._next(slot):
            call, task = work
            try:
                self._run(slot, call, task)
            except Exception as error:
                task.fail(error)
            if slot not in self._processes and not task.cancelled():
                self._warm = 0  # processes cannot be kept alive here, so do not start them for ever
            del work, call, task

    def _next(self, slot: int) -> tuple[Callable[[], Any], Task[Any]] | None:
        with self._changed:
            self._idle.add(slot)
            while not self._closed:
                is_home = slot in self._processes and self._processes[slot].is_home
                if slot < self._warm and slot not in self._processes:
                    work: tuple[Callable[[], Any], Task[Any]] = (tuple, Task())  # any call starts the process
                elif is_home and slot not in self._residents:
                    work, self._processes[slot].is_home = (partial(house, None), Task()), False
                elif own := next((work for work in self._waiting if self._slot_for(work[0]) == slot), None):
                    self._waiting.remove(work := own)
                else:
                    self._changed.wait(1.0 if is_home else None)
                    continue
                self._idle.remove(slot)
                self._changed.notify_all()
                return work
        return None

    def _slot_for(self, call: Callable[[], Any]) -> int:
        """A visit waits for its resident's process. Otherwise the first slots are best, as they are the warm ones."""
        homes = (slot for slot, own in self._residents.items() if isinstance(call, Visit) and own is call.resident)
        return next(homes, min(self._idle))

    def _run(self, slot: int, call: Callable[[], Any], task: Task[Any]) -> None:
        for _ in range(_ATTEMPTS):
            try:
                if not task.cancelled():
                    settle(task, self._process(slot).run(self._prepared(slot, call), task))
                return
            except _Lost:
                self._discard(slot)
                if self._closed:
                    task.cancel()
        raise InputError(
            f"A worker process died {_ATTEMPTS} times on the same piece of work; it may have run out of memory."
        )

    def _prepared(self, slot: int, call: Callable[[], Any]) -> Callable[[], Any]:
        if not isinstance(call, Visit):
            return call
        if self._residents.get(slot) is not call.resident:
            process = self._process(slot)
            with self._changed:
                self._residents[slot], process.is_home = call.resident, True
            if process.run(partial(house, call.resident.value), Task())[1]:  # or the last resident would answer
                raise _Lost
        return partial(ask_housed, call.function, *call.arguments)

    def _process(self, slot: int) -> _Process:
        with self._changed:
            if self._closed:
                raise _Lost
            if slot in self._processes:
                return self._processes[slot]
        try:
            process = self._processes[slot] = _Process()
        except OSError as error:
            raise InputError(f"Cannot start a worker process: {error.strerror}.") from error
        if self._closed:  # while it started
            raise _Lost
        # A module that fails to load here fails again, and is reported, in the call that needs it.
        process.run(partial(_import_all, self._preload), Task())
        return process

    def _discard(self, slot: int) -> None:
        with self._changed:
            self._residents.pop(slot, None)
            process = self._processes.pop(slot, None)
        if process:
            process.kill()
