"""The window's start, its pauses under load, Cancel, and a soak. It needs a display: xvfb-run will do."""

import gc
import random
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import psutil
from PySide6.QtCore import QEventLoop, QSettings, QStandardPaths, Qt, QTimer
from PySide6.QtWidgets import QApplication

from engine.models.catalogue import MODELS
from engine.simulation.design import PRESETS
from gui.dialogs.importing.dialog import ImportDialog
from gui.theme import theme
from gui.window import MainWindow
from tests.benchmarks.reading import write_log

ROOT = Path(__file__).parents[2]
ROUNDS = 300
_IMPORT_QT = "import PySide6.QtWidgets, pyqtgraph, os; print(flush=True); os._exit(0)"
_FIRST_PAINT = """
import os, main
from gui.welcome import Welcome
Welcome.paintEvent = lambda *_: (print(flush=True), os._exit(0))
main.main([])
"""


def measure() -> list[tuple[str, str, str]]:
    rows = [_start()]
    with tempfile.TemporaryDirectory() as folder, open_window(folder) as window:
        rows += [*_soak(window), *_pauses(window, Path(folder))]
    return [*rows, ("Processes left after closing", str(len(psutil.Process().children(recursive=True))), "0")]


@contextmanager
def open_window(folder):
    """With its settings in that folder."""
    application = QApplication.instance() or QApplication([])
    application.setApplicationName("Bathtub benchmark")
    QStandardPaths.setTestModeEnabled(True)
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
    theme().apply()
    window = MainWindow()
    window.resize(1366, 740)
    window.show()
    window.load_the_rest()
    settle(window)
    yield window
    window.workbench.document.load(window.workbench.document.project, None)
    window.close()
    wait(300)


def _start():
    def seconds(code):
        began = time.perf_counter()
        with subprocess.Popen([sys.executable, "-c", code], cwd=ROOT, stdout=subprocess.PIPE) as child:
            child.stdout.readline()
            return time.perf_counter() - began

    subprocess.run([sys.executable, "-m", "compileall", "-q", "engine", "gui"], cwd=ROOT, check=True)
    ours, imports = map(statistics.median, zip(*((seconds(_FIRST_PAINT), seconds(_IMPORT_QT)) for _ in range(7))))
    measured = f"{ours / imports:.2f}× importing PySide6 and pyqtgraph ({ours:.2f} s against {imports:.2f} s)"
    return "The window is on screen", measured, "at most 1.5×"


def wait(milliseconds):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def settle(window):
    wait(100)
    while window.worker.busy:
        wait(20)


def longest_pause(window, job):
    """Between two ticks of a timer that asks for the whole window to be repainted, in seconds."""
    ticks = [time.perf_counter()]
    timer = QTimer(interval=15, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: (ticks.append(time.perf_counter()), window.update()))
    timer.start()
    job()
    settle(window)
    timer.stop()
    return max(later - earlier for earlier, later in zip(ticks, [*ticks[1:], time.perf_counter()]))


def _pauses(window, folder):
    bench, log = window.workbench, write_log(folder / "log.csv", 1_000_000)
    _open_example(window, "pumps")
    settle(window)
    idle = statistics.median(longest_pause(window, lambda: wait(3000)) for _ in range(3))  # one hiccup would flatter

    def row(name, job):
        pause = longest_pause(window, job)
        measured = f"{pause / idle:.1f}× an idle window ({1000 * pause:.0f} ms against {1000 * idle:.0f} ms)"
        return f"Longest pause while {name}", measured, "at most 3×"

    def read():
        bench.opener.open_paths([log])
        settle(window)
        bench.document.mark_saved(bench.document.project, folder / "unused")
        window.findChild(ImportDialog).accept()

    study = replace(PRESETS["clfr"].design, runs=60)
    yield row("fitting every model", lambda: bench.analyst.change_settings("Tick", models=tuple(MODELS)))
    yield row("exporting", lambda: bench.exporter.export(folder / "report.pdf"))
    window.turn_to("Simulate")
    bench.simulate.tabs.setCurrentIndex(1)
    settle(window)
    yield row("running a study", lambda: bench.simulate.runner.start(study))
    yield _cancel(window, lambda: bench.simulate.runner.start(PRESETS["clfr"].design))
    _open_example(window, "aarset")
    settle(window)
    yield row("reading and fitting a million rows", read)
    assert bench.analyst.findings.data.units > 500_000


def _cancel(window, job):
    """Until the worker processes have stopped working."""
    job()
    wait(3000)
    children = psutil.Process().children(recursive=True)
    began = time.perf_counter()
    window.progress.cancel_button.click()
    while window.worker.busy or any(c.is_running() and c.status() == psutil.STATUS_RUNNING for c in children):
        wait(5)
    return "Cancel takes effect", f"{1000 * (time.perf_counter() - began):.0f} ms", "well under a second"


def _open_example(window, name):
    document = window.workbench.document
    document.mark_saved(document.project, Path("unused"))
    window.workbench.opener.start("example", name)


def _soak(window):
    bench, chance, sizes, stale = window.workbench, random.Random(1), [], 0
    for turn in range(ROUNDS):
        _open_example(window, chance.choice(["aarset", "marks", "appliances", "generators"]))
        while window.worker.is_running("open"):
            wait(5)
        bench.analyst.change_settings("Tick", models=("exponential", *chance.sample(list(MODELS)[1:], 4)))
        wait(chance.randrange(40))
        table = bench.fit.data.model
        assert table.setData(table.index(chance.randrange(30), 1), str(chance.uniform(1, 99)))
        wait(chance.randrange(40))
        if turn % 3 == 0:
            window.worker.cancel_all()
            bench.analyst.resume()
        settle(window)
        shown = next(row for row in bench.fit.results.statistics.rows if row.key == "exponential").cells[1].value
        stale += abs(shown / bench.document.lives.data.lower.mean() - 1) > 1e-6
        if turn in (ROUNDS // 3, ROUNDS - 1):
            gc.collect()
            processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
            sizes.append(sum(process.memory_info().rss for process in processes) / 1e6)
    memory = f"{sizes[1] / sizes[0]:.2f}× the memory of round {ROUNDS // 3} ({sizes[1]:.0f} MB in all processes)"
    yield f"{ROUNDS} rounds of open, tick, edit and cancel", f"{stale} stale results; {memory}", "none; no growth"
