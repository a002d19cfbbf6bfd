"""The data table with a million lives against one with a hundred."""

import os
import time

import numpy as np
from PySide6.QtWidgets import QApplication

from engine.project.edits.entering import Field
from engine.project.project import Project, read_project
from engine.reading.files.source import Source
from gui.panels.data.panel import DataPanel
from gui.session.document import Document
from gui.session.worker import Worker
from gui.theme import theme

FEW, MANY, FRAMES = 100, 1_000_000, 60


def measure() -> list[tuple[str, str, str]]:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication.instance() or QApplication([])
    theme().apply()
    worker = Worker(application)
    try:
        few, many = _panel(worker, FEW), _panel(worker, MANY)
        model, table = many.model, many.table
        age = model.columns.index(Field.AGE)
        results = [_scrolling("scroll", few, many)]
        few.table.selectAll()
        results += [_timed("select all", table.selectAll), _scrolling("scroll with all selected", few, many)]
        jobs = {
            "change the first cell": lambda: model.setData(model.index(1, age), "0.5"),
            "change another": lambda: model.setData(model.index(2, age), "0.5"),
            "exclude all": table.toggle_excluded,
            "sort by age": lambda: model.sort(age),
            "filter": lambda: model.set_search("P-1 failed"),
        }
        return results + [_timed(job, run) for job, run in jobs.items()]
    finally:
        worker.shutdown()


def _panel(worker, size):
    chance = np.random.default_rng(1)
    rows = zip(chance.integers(5000, size=size), chance.integers(1, 90_000, size), chance.choice(["F", "S"], size))
    text = "Asset,Hours,State\n" + "".join(f"P-{asset},{age},{state}\n" for asset, age, state in rows)
    project, document = Project((Source.from_text("fleet.csv", text),)), Document(worker)
    document.load(project, read_project(project))
    panel = DataPanel(document)
    panel.resize(320, 700)
    panel.show()
    QApplication.processEvents()
    return panel


def _seconds(run):
    start = time.thread_time()
    run()
    QApplication.processEvents()
    return time.thread_time() - start


def _timed(job, run):
    return f"Table of {MANY:,} lives: {job}", f"{_seconds(run):.2f} s", "under 1 s"


def _scrolling(job, *panels):
    """The tables take turns, so that a busy machine slows both alike. Each jump draws every line anew."""

    def jump(panel, frame):
        bar = panel.table.verticalScrollBar()
        return _seconds(lambda: bar.setValue(bar.maximum() * (frame * 29 % FRAMES) // FRAMES))

    few, many = np.median([[jump(panel, frame) for panel in panels] for frame in range(1, FRAMES)], axis=0)
    measured = f"{many / few:.2f}× the time for {FEW} ({1000 * many:.0f} ms a frame)"
    return f"Table of {MANY:,} lives: {job}", measured, "at most 1.5×"


if __name__ == "__main__":
    for result in measure():
        print(*result, sep=" | ")
