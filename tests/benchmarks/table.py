"""The data table with a million lives against one with a hundred."""

import os
import time

import numpy as np
from PySide6.QtWidgets import QApplication

from engine.edits.entering import Field
from engine.project import Project, read_project
from engine.reading.source import Source
from gui.document import Document
from gui.panels.data.panel import DataPanel
from gui.theme import theme
from gui.worker import Worker

FEW, MANY, FRAMES = 100, 1_000_000, 60


def measure() -> list[tuple[str, str, str]]:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication.instance() or QApplication([])
    theme().apply()
    worker = Worker(application)
    try:
        few, many = (_seconds_for_each_job(worker, size) for size in (FEW, MANY))
    finally:
        worker.shutdown()
    results = []
    for job, seconds in many.items():
        if job.startswith("scroll"):
            ratio = f"{seconds / few[job]:.2f}× the time for {FEW} ({1000 * seconds / FRAMES:.0f} ms a frame)"
            results.append((f"Table of {MANY:,} lives: {job}", ratio, "at most 1.5×"))
        else:
            results.append((f"Table of {MANY:,} lives: {job}", f"{seconds:.2f} s", "under 1 s"))
    return results


def _seconds_for_each_job(worker, size):
    chance = np.random.default_rng(1)
    rows = zip(chance.integers(5000, size=size), chance.integers(1, 90_000, size), chance.choice(["F", "S"], size))
    text = "Asset,Hours,State\n" + "".join(f"P-{asset},{age},{state}\n" for asset, age, state in rows)
    project = Project((Source.from_text("fleet.csv", text),))
    reading, document = read_project(project), Document(worker)
    panel = DataPanel(document)
    panel.resize(320, 700)
    panel.show()
    model, table = panel.model, panel.table

    def scroll():
        bar = table.verticalScrollBar()
        for frame in range(FRAMES):
            bar.setValue(bar.maximum() * (frame * 23 % FRAMES) // FRAMES)  # jumps, so that every line is drawn anew
            table.repaint()

    def change(line):
        model.setData(model.index(line, model.columns.index(Field.AGE)), "0.5")

    jobs = {
        "show": lambda: document.load(project, reading),
        "scroll": scroll,
        "change the first cell": lambda: change(1),
        "change another": lambda: change(2),
        "select all": table.selectAll,
        "scroll with all selected": scroll,
        "exclude all": table.toggle_excluded,
        "undo that": document.undo_stack.undo,
        "sort by age": lambda: model.sort(model.columns.index(Field.AGE)),
        "filter": lambda: model.set_search("P-1 failed"),
    }
    seconds = {}
    for job, run in jobs.items():
        start = time.thread_time()
        run()
        QApplication.processEvents()
        seconds[job] = time.thread_time() - start
    panel.close()
    return seconds


if __name__ == "__main__":
    for result in measure():
        print(*result, sep=" | ")
