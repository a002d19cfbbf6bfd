import os
import socket
import threading
from functools import partial

import psutil
import shiboken6
from PySide6.QtCore import QObject

from engine.parallel import cluster
from gui.session.worker import Worker
from tests.pooled_calls import hang, refuse, wait_for, work_until

PATIENT = 60_000


def test_results_arrive_on_the_gui_thread_and_end_in_order(worker, settle):
    arrived, done = {}, []
    worker.submit(
        "fit",
        [partial(pow, k, 2) for k in range(6)],
        on_result=lambda index, value: arrived.update({index: (value, threading.current_thread())}),
        on_done=done.append,
    )
    assert worker.busy
    settle()
    assert arrived == {k: (k * k, threading.main_thread()) for k in range(6)}
    assert done == [[0, 1, 4, 9, 16, 25]]


def test_a_request_without_calls_still_ends(worker, settle):
    done = []
    worker.submit("fit", [], on_done=done.append)
    settle()
    assert done == [[]]


def test_a_result_already_on_its_way_is_dropped_once_stale(worker, settle):
    heard, ran = [], threading.Event()
    worker.submit("fit", [str, ran.set], on_result=lambda *old: heard.append(old), direct=True)
    assert ran.wait(60)
    worker.submit("fit", [lambda: "new"], on_done=heard.append, direct=True)
    settle()
    assert heard == [["new"]]


def test_a_long_study_does_not_starve_a_fit(worker, qtbot, tmp_path):
    done = []
    worker.submit("study", [partial(work_until, tmp_path)] * 20)
    wait_for((tmp_path / "started").exists)
    worker.submit("fit", [partial(abs, -1)] * 5, on_done=done.append)
    qtbot.waitUntil(lambda: done == [[1] * 5], timeout=PATIENT)
    assert worker.is_running("study")


def test_progress_is_shown_and_cancel_reaches_the_call(worker, qtbot, tmp_path):
    seen, ended = [], []
    worker.progressed.connect(seen.append)
    calls = [partial(abs, 1), partial(work_until, tmp_path)]
    worker.submit("study", calls, title="Simulating", on_done=ended.append, on_cancelled=lambda: ended.append("no"))
    qtbot.waitUntil(lambda: bool(seen) and seen[-1].fraction == 0.75, timeout=PATIENT)
    assert (seen[-1].title, seen[-1].done, seen[-1].total) == ("Simulating", 1, 2)
    with qtbot.waitSignal(worker.idle):
        worker.cancel_all()
    assert ended == ["no"]
    assert seen[-1] is None
    wait_for((tmp_path / "cancelled").exists)


def test_an_error_ends_the_request_with_a_dialog(worker, settle, shown_messages):
    done = []
    worker.submit("fit", [refuse, refuse], on_done=done.append)
    settle()
    assert (done, shown_messages()) == ([], ["That will not do."])


def test_nothing_is_delivered_to_a_destroyed_owner(worker, settle):
    owner, heard = QObject(), []
    worker.submit("fit", [int], on_result=lambda *result: heard.append(result), on_done=heard.append, owner=owner)
    shiboken6.delete(owner)
    settle()
    assert heard == []


def test_a_slider_gets_its_first_and_its_last_value(worker, settle):
    heard = []
    for position in range(10):
        worker.follow("slider", partial(abs, position), heard.append)
    settle()
    assert heard == [0, 9]


def test_an_unreachable_cluster_is_reported_and_holds_nothing_up(worker, settle, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_TIMEOUT", 0.3)
    heard = []
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        worker.scheduler = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        worker.submit("study", [int], cluster=True, on_error=heard.append)
        worker.submit("slider", [int], direct=True, on_done=heard.append)
        settle()
    assert heard[0] == [0]
    assert "No Dask scheduler answers" in str(heard[1])


def test_shutdown_in_mid_work_leaves_no_process(qtbot, tmp_path):
    worker, pids = Worker(), []
    worker.submit("study", [os.getpid, partial(hang, tmp_path)], on_result=lambda _, pid: pids.append(pid))
    qtbot.waitUntil(lambda: bool(pids) and (tmp_path / "started").exists(), timeout=PATIENT)
    worker.shutdown()
    assert not worker.busy
    wait_for(lambda: not psutil.pid_exists(pids[0]), seconds=20)
