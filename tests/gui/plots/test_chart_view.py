from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication, QFileDialog

from engine.charts import palette
from engine.charts.chart import Axis, Chart, Line, Points
from gui.plots.chart_grid import ChartGrid

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def grid(qtbot, worker, full_chart):
    grid = ChartGrid(worker)
    qtbot.addWidget(grid)
    grid.set_charts([full_chart, replace(full_chart, marks=()), None])
    grid.resize(900, 600)
    with qtbot.waitExposed(grid):
        grid.show()
    return grid


@pytest.fixture
def view(grid):
    return grid.views[0]


def colour_at(view, x, y):
    return view.canvas.grab().toImage().pixelColor(view.canvas.pixel_at(x, y).toPoint())


def test_marks_are_painted_where_the_axes_say_and_leave_no_trace(view, full_chart):
    assert colour_at(view, 25, 0.8) == QColor(palette.colour(None))
    flat = Line(np.array([0.0, 100]), np.array([0.33, 0.33]), colour=2, weight="bold")
    view.set_chart(replace(full_chart, y=Axis("", limits=(0, 1)), marks=(flat,)))
    assert colour_at(view, 45, 0.33).hue() == pytest.approx(QColor(palette.colour(2)).hue(), abs=3)
    assert colour_at(view, 25, 0.8).lightness() > 220


def test_an_empty_chart_shows_its_caption(grid):
    empty = grid.views[1]
    assert (empty.message.text(), empty.canvas.isVisible(), empty.save_action.isEnabled()) == (
        "How to read it.",
        False,
        False,
    )


def test_hovering_reads_values_in_the_datas_terms(qtbot, view):
    points = Points(np.array([10.0, 100, 1000]), np.array([0.01, 0.25, 0.9]), "<b>Pumps")
    view.set_chart(Chart("", Axis("Age", "log"), Axis("Failed", "weibull", percent=True), (points,)))
    qtbot.mouseMove(view.canvas.viewport(), view.canvas.pixel_at(2, np.log(-np.log(0.75))).toPoint())
    qtbot.waitUntil(lambda: view.canvas.readout.text() == "<b>Pumps\nAge: 100\nFailed: 25 %")


def test_a_click_picks_the_row_and_a_row_rings_its_point(qtbot, grid, view):
    with qtbot.waitSignal(grid.row_picked) as picked:
        qtbot.mouseClick(view.canvas.viewport(), LEFT, pos=view.canvas.pixel_at(50, 0.2).toPoint())
    assert picked.args == [8]
    grid.highlight_row(9)
    assert view.canvas.highlighted == [(75, 0.4)]


def test_a_zoom_outlasts_a_refit_but_not_new_data(qtbot, view, full_chart):
    qtbot.keyClick(view, Qt.Key.Key_Plus)
    view.set_chart(replace(full_chart))
    assert view.chart_in_view().x.limits == pytest.approx((10.4, 93.6))
    view.set_chart(replace(full_chart, marks=full_chart.marks[:2]))
    assert not view.canvas.zoomed
    qtbot.keyClick(view, Qt.Key.Key_Right)
    view.reset_action.trigger()
    assert view.canvas.view()[0] == pytest.approx((0, 93.6))


def test_a_double_click_enlarges_and_escape_restores(qtbot, grid, view):
    qtbot.mouseDClick(view.canvas.viewport(), LEFT)
    assert [each.isVisible() for each in grid.views] == [True, False, False]
    qtbot.waitUntil(lambda: view.size() == grid.size())
    qtbot.keyClick(view, Qt.Key.Key_Escape)
    assert all(each.isVisible() for each in grid.views)


def test_a_crowded_legend_keeps_the_bold_curve_and_counts_the_rest(view, full_chart):
    x = np.arange(2.0)
    lines = tuple(Line(x, x * k, f"Model {k}", k, "bold" if k == 40 else "faint") for k in range(45))
    view.set_chart(replace(full_chart, marks=lines))
    texts = [text for row in view.legend.rows for _, text in row]
    assert (texts[0], texts[-1]) == ("Model 40", f"+{45 - len(texts) + 1} more")


def test_a_chart_is_saved_and_copied_through_the_worker(view, settle, tmp_path, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "v1.2"), "PDF document (*.pdf)"))
    view.save_action.trigger()
    view.copy_action.trigger()
    settle()
    assert (tmp_path / "v1.2.pdf").read_bytes().startswith(b"%PDF")
    assert QApplication.clipboard().image().width() > 1000
