"""The finding and the processes in the Fit workspace."""

from dataclasses import replace

import numpy as np

from tests.gui.test_window import bench, opened  # noqa: F401
from tests.plants import Plant, log_text, weibull
from tests.samples import BASE

WEAR = Plant((), weibull(3, 200))


def log(plant):
    return log_text(plant, 10, 1500, np.random.default_rng(0))


def titles(fit):
    return [view.chart.title for view in fit.plots.grid.views]


def test_a_log_of_unlike_assets_opens_on_its_processes(bench, opened, settle, qtbot):  # noqa: F811
    opened(log(replace(WEAR, unlike=1.5)))
    fit, processes = bench.fit, bench.fit.results.processes
    assert fit.verdict.headline.text().startswith("Wear-out")
    assert (fit.results.currentWidget(), processes.selected_key) == (processes, "renewal_unlike")
    qtbot.waitUntil(lambda: all(view.chart and view.chart.marks for view in fit.plots.grid.views))
    assert titles(fit) == ["Failures over time", "Check of the fit (residuals)"]

    processes.select("power_law")
    processes.viewed.emit()
    settle()
    assert fit.details.name.text() == "As bad as old"
    assert bench.analyst.findings.chosen.model.id == "weibull"
    fit.results.setCurrentWidget(fit.results.ranking)
    assert fit.details.name.text() == "Weibull"
    qtbot.waitUntil(lambda: titles(fit)[0] == "Weibull probability plot")


def test_follow_up_orders_are_merged_from_the_warning(bench, opened, settle):  # noqa: F811
    opened(log(replace(WEAR, follow_ups=0.4, lag=0.3)))
    bar, before = bench.fit.verdict, bench.analyst.findings
    assert bar.caution.text().endswith(before.verdict.cautions[0].text)
    bar.cure_button.click()
    settle()
    assert bench.analyst.findings.data.failures == before.finding.evidence.runs.data.failures < before.data.failures
    assert "follow-up" not in bar.caution.text()


def test_a_table_of_lives_has_no_tab_of_processes(bench, opened):  # noqa: F811
    opened(BASE)
    results = bench.fit.results
    assert not results.isTabVisible(results.indexOf(results.processes))
