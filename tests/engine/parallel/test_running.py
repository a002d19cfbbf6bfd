import os
import subprocess
import sys
from functools import partial
from pathlib import Path

import psutil
import pytest

from engine.base.errors import Cancelled, InputError
from engine.base.progress import checkpoint, watched_by
from engine.parallel.processes import ProcessPool
from engine.parallel.running import open_pool, run_all
from tests.pooled_calls import die_once, hang, refuse, wait_for, work_until


@pytest.fixture(scope="module", params=[1, 2], ids=["inline", "processes"])
def pool(request):
    with open_pool(request.param) as pool:
        yield pool


@pytest.fixture(scope="module")
def single():
    with ProcessPool(1) as pool:
        yield pool


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_every_result_comes_with_its_index(pool):
    assert dict(run_all([partial(pow, k, 2) for k in range(50)], pool)) == {k: k * k for k in range(50)}


def test_calls_are_read_only_as_fast_as_they_run(pool):
    numbers = iter(range(1000))
    next(run_all((partial(abs, k) for k in numbers), pool))
    assert next(numbers) <= 4


def test_input_error_passes_through_unchanged(pool):
    with pytest.raises(InputError, match=r"^That will not do\.$"):
        list(run_all([refuse], pool))


def test_progress_is_a_share_of_the_whole_and_can_cancel(pool, tmp_path):
    def watch(fraction):
        if fraction == 0.75:
            raise Cancelled

    with watched_by(watch), pytest.raises(Cancelled):
        list(run_all([partial(checkpoint, 0.2), partial(work_until, tmp_path)], pool))
    wait_for((tmp_path / "cancelled").exists)


def test_an_unexpected_error_brings_its_traceback(single):
    error = single.submit(partial(divmod, 1, 0)).exception()
    assert isinstance(error, ZeroDivisionError)
    assert "Traceback" in error.__notes__[0]


def test_what_cannot_be_pickled_fails_alone(single):
    assert single.submit(lambda: 1).exception()
    assert single.submit(partial(memoryview, b"")).exception()
    assert single.submit(partial(print, "noise", flush=True)).result() is None


def test_a_worker_has_one_blas_thread_and_opens_no_pool_of_its_own(single):
    assert single.submit(partial(os.getenv, "OPENBLAS_NUM_THREADS")).result() == "1"
    assert single.submit(open_pool).result().workers == 1


def test_the_call_of_a_dead_worker_is_run_again(single, tmp_path):
    calls = [partial(die_once, tmp_path / "died", k) for k in range(4)]
    assert dict(run_all(calls, single)) == {0: 0, 1: 1, 2: 2, 3: 3}


def test_a_call_that_always_kills_is_given_up(single):
    with pytest.raises(InputError, match="died 3 times"):
        list(run_all([partial(os._exit, 1)], single))
    assert single.submit(partial(abs, -1)).result() == 1


@pytest.mark.parametrize(("call", "replaced"), [(work_until, False), (hang, True)])
def test_only_a_call_that_ignores_cancel_costs_its_process(single, tmp_path, call, replaced):
    before = single.submit(os.getpid).result()
    task = single.submit(partial(call, tmp_path))
    wait_for((tmp_path / "started").exists)
    task.cancel()
    assert (single.submit(os.getpid).result(timeout=30) != before) == replaced


def test_closing_ends_running_and_waiting_calls(tmp_path):
    with ProcessPool(1) as pool:
        pid = pool.submit(os.getpid).result()
        tasks = [pool.submit(partial(hang, tmp_path)) for _ in range(2)]
        wait_for((tmp_path / "started").exists)
    assert all(task.cancelled() for task in tasks)
    assert wait_for(partial(is_gone, pid), seconds=20)


def test_a_busy_worker_ends_when_its_parent_is_killed(tmp_path):
    script = (
        "import functools, os, pathlib, sys; from tests.pooled_calls import hang\n"
        "from engine.parallel.processes import ProcessPool\n"
        "pool = ProcessPool(1); print(pool.submit(os.getpid).result(), flush=True)\n"
        "pool.submit(functools.partial(hang, pathlib.Path(sys.argv[1]))).result()"
    )
    root = Path(__file__).parents[3]
    with subprocess.Popen([sys.executable, "-c", script, tmp_path], cwd=root, stdout=subprocess.PIPE) as parent:
        pid = int(parent.stdout.readline())
        wait_for((tmp_path / "started").exists)
        parent.kill()
    assert wait_for(partial(is_gone, pid), seconds=20)


def test_an_impossible_number_of_workers_is_named():
    with pytest.raises(InputError, match="is 0, but must be between 1 and"):
        open_pool(0)
