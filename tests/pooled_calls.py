"""Calls for the tests of pools. They live apart so that a worker can import them without pytest."""

import os
import time

from engine.base.errors import Cancelled, InputError
from engine.base.progress import checkpoint


def refuse():
    raise InputError("That will not do.")


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
    return found


def die_once(marker, value):
    if not marker.exists():
        marker.touch()
        os._exit(1)
    return value


def work_until(folder):
    """Stays half done until a file named `go` appears, and leaves a trace of how it ended."""
    (folder / "started").touch()
    try:
        wait_for(lambda: checkpoint(0.5) or (folder / "go").exists())
    except Cancelled:
        (folder / "cancelled").touch()
        raise
    return "finished"


def hang(folder):
    (folder / "started").touch()
    time.sleep(60)
