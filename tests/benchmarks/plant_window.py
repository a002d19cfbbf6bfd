"""The Plant workspace on a site of a thousand assets: python -m tests.benchmarks plant_window"""

import statistics
import tempfile
import time
from pathlib import Path

from engine.project.project import Project, read_project
from engine.reading.files.source import Source
from engine.reading.recipes.recipe import Recipe
from tests.benchmarks.site import write_site
from tests.benchmarks.window import longest_pause, open_window, settle, wait

_FILLING_SECONDS, _WARMING_MS = 15, 4000


def measure(log: Path | None = None) -> list[tuple[str, str, str]]:
    with tempfile.TemporaryDirectory() as folder, open_window(folder) as window:
        source = Source.from_path(log or write_site(Path(folder, "site.csv"), 1000))
        return [row for by in ("component", "asset") for row in _on(window, Project((source,), Recipe(by=by)))]


def _on(window, project):
    bench, by = window.workbench, project.recipe.by
    read_project(project)
    began = time.perf_counter()
    reading = read_project(project)
    reading_time, counting_times = time.perf_counter() - began, []

    def load():
        began = time.perf_counter()
        bench.document.load(project, reading)
        while not bench.plant.table.rows:
            wait(2)
        counting_times.append(time.perf_counter() - began)

    def fill():
        began = time.perf_counter()
        load()
        while window.worker.busy and time.perf_counter() - began < _FILLING_SECONDS:
            wait(50)
        window.worker.cancel_all()

    def warm_up():
        """Cancel ends the busy processes, and a user's next file does not come before new ones have started."""
        window.worker.warm_up(("engine.analysis.pipeline", "engine.plant.counting"))
        wait(_WARMING_MS)
        settle(window)

    warm_up()
    pause = longest_pause(window, fill)
    for _ in range(2):
        warm_up()
        load()
        window.worker.cancel_all()
    bench.analyst.resume()
    while not bench.plant.table.rows:
        wait(20)
    window.worker.cancel_all()
    settle(window)
    idle = statistics.median(longest_pause(window, lambda: wait(3000)) for _ in range(3))
    counting = statistics.median(counting_times)
    measured = f"{counting / reading_time:.1f}× the reading ({counting:.2f} s against {reading_time:.2f} s)"
    yield f"The counts by {by} are on screen", measured, "at most 2×"
    measured = f"{pause / idle:.1f}× an idle window ({1000 * pause:.0f} ms against {1000 * idle:.0f} ms)"
    yield f"Longest pause while findings by {by} fill in", measured, "at most 2×"
