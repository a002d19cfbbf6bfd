"""Against a real scheduler and real workers, each a process of its own on loopback."""

import json
import os
import socket
import subprocess
import sys
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import pytest

import engine
from engine.base.errors import InputError
from engine.parallel import cluster
from engine.parallel.running import open_pool, run_all
from tests.pooled_calls import die_once, hang, refuse, wait_for, work_until

pytest.importorskip("distributed")


@contextmanager
def dask(folder, *arguments):
    command = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1", "--no-dashboard"]
    command += ["--dashboard-address", "127.0.0.1:0"]
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[3])}
    with subprocess.Popen(command, cwd=folder, env=environment, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def scheduler(folder):
    contact = folder / "scheduler.json"
    with dask(folder, "scheduler", "--port", "0", "--scheduler-file", contact) as process:
        wait_for(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        yield process, json.loads(contact.read_text())["address"]


def dask_worker(folder, address):
    return dask(folder, "worker", address, "--nthreads", "1", "--no-nanny", "--local-directory", folder)


def test_the_life_of_a_cluster(tmp_path, monkeypatch):
    """One test, since a cluster takes seconds to start and each step leaves less of it."""
    with scheduler(tmp_path) as (process, address):
        monkeypatch.setattr(cluster, "PATIENCE", 1.0)
        with pytest.raises(InputError, match="has no workers"):
            open_pool(scheduler=address)
        monkeypatch.setattr(cluster, "PATIENCE", 60.0)
        with dask_worker(tmp_path, address), dask_worker(tmp_path, address), open_pool(scheduler=address) as pool:
            wait_for(lambda: pool.workers == 2)
            check_results_equal_local_ones(pool)
            check_other_versions_are_named(pool, monkeypatch)
            check_progress_and_cancel(pool, tmp_path)
            check_a_dead_worker_loses_nothing(pool, tmp_path)
            task = pool.submit(partial(hang, tmp_path))
            monkeypatch.setattr(cluster, "PATIENCE", 2.0)
            process.kill()
            with pytest.raises(InputError, match="was lost"):
                task.result(timeout=30)


def check_results_equal_local_ones(pool):
    calls = [partial(pow, k, 0.5) for k in range(20)]
    assert dict(run_all(calls, pool)) == dict(run_all(calls, open_pool(1)))
    with pytest.raises(InputError, match=r"^That will not do\.$"):
        list(run_all([refuse], pool))


def check_other_versions_are_named(pool, monkeypatch):
    """It is this side that pretends to differ."""
    from distributed import versions

    with monkeypatch.context() as patch:
        patch.setattr(engine, "__version__", "0.9")
        with pytest.raises(InputError, match=r"worker at tcp://127\S+ has Bathtub \S+, and this machine has 0\.9\."):
            open_pool(scheduler=pool._address)
    with monkeypatch.context() as patch:
        ours = versions.get_versions()
        ours["packages"] = ours["packages"] | {"distributed": "2099.1.0"}
        patch.setattr(versions, "get_versions", lambda: ours)
        patch.setattr("distributed.Client._update_scheduler_info", None)  # as when the scheduler refuses a new question
        with pytest.raises(InputError, match=r"the scheduler has Dask 20\S+, and this machine has Dask 2099\.1\.0"):
            open_pool(scheduler=pool._address)


def check_progress_and_cancel(pool, folder):
    task = pool.submit(partial(work_until, folder))
    wait_for(lambda: task.fraction == 0.5)
    task.cancel()
    wait_for((folder / "cancelled").exists)


def check_a_dead_worker_loses_nothing(pool, folder):
    calls = [partial(die_once, folder / "died", k) if k == 7 else partial(abs, k) for k in range(20)]
    assert dict(run_all(calls, pool)) == {k: k for k in range(20)}
    wait_for(lambda: pool.workers == 1)


@pytest.mark.parametrize("listening", [False, True], ids=["refusing", "silent"])
def test_a_port_without_a_scheduler_is_reported(monkeypatch, listening):
    monkeypatch.setattr(cluster, "CONNECT_TIMEOUT", 0.3)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        if listening:
            ours.listen()
        with pytest.raises(InputError, match="No Dask scheduler answers"):
            open_pool(scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}")


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"bathtub\[cluster\]"):
        open_pool(scheduler="never used")
