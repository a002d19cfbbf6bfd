"""The program that a worker process runs. It reads packed calls, and writes their progress and outcomes."""

import os
import pickle
import sys
import threading
from queue import SimpleQueue
from typing import BinaryIO, NoReturn

from engine.parallel.remote import execute

_NICENESS = 10  # the window comes first when all cores are busy

Calls = SimpleQueue[tuple[bytes, threading.Event]]


def serve() -> NoReturn:
    if sys.platform != "win32":
        os.nice(_NICENESS)
    orders, answers = _take_standard_streams()
    calls: Calls = SimpleQueue()
    threading.Thread(target=_listen, args=(orders, calls), daemon=True).start()

    def send(pickled: bytes) -> None:
        try:
            answers.write(pickled)
            answers.flush()
        except OSError:
            os._exit(0)

    while True:
        call, cancelled = calls.get()
        send(execute(call, cancelled.is_set, lambda fraction: send(pickle.dumps(fraction))))
        del call  # it may hold a million lives


def _take_standard_streams() -> tuple[BinaryIO, BinaryIO]:
    """Moves the pipes out of reach of a stray print."""
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    return pipes


def _listen(orders: BinaryIO, calls: Calls) -> NoReturn:
    """An empty order cancels the call before it. The pipe ends when the parent does, however that dies."""
    cancelled = threading.Event()
    try:
        while True:
            if order := pickle.load(orders):
                cancelled = threading.Event()
                calls.put((b"".join(order), cancelled))
                del order
            else:
                cancelled.set()
    finally:
        os._exit(0)


if __name__ == "__main__":
    serve()
