import math

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from engine import distribution
from engine.models.distribution import Distribution
from engine.models.parameters import NOT_NEGATIVE, POSITIVE, REAL, SHARE, Domain
from gui.workspaces.explore.dials import Travel
from gui.workspaces.explore.workspace import ExploreWorkspace


class User:
    def __init__(self, workspace, qtbot, settle):
        self.workspace, self.form, self.qtbot, self.settle = workspace, workspace.model_form, qtbot, settle

    def pick(self, model):
        self.form.picker.setCurrentIndex(self.form.picker.findData(model))
        self.settle()

    def start_from(self, words):
        self.form.start_menu.aboutToShow.emit()
        next(action for action in self.form.start_menu.actions() if words in action.text()).trigger()
        self.settle()

    def type(self, field, text):
        field.selectAll()
        self.qtbot.keyClicks(field, str(text))
        self.qtbot.keyClick(field, Qt.Key.Key_Return)
        self.settle()

    def set(self, **values):
        for name, value in values.items():
            self.type(self.form.dials.dials[name].field, value)

    def click(self, button):
        button.click()
        self.settle()

    def figures(self, name):
        return next(row[1:] for row in self.workspace.summary.table.contents() if row[0] == name)

    @property
    def notes(self):
        return " ".join(note.text for note in self.workspace.notes.notes)


@pytest.fixture
def workspace(qtbot, worker, settle):
    qtbot.addWidget(workspace := ExploreWorkspace(worker))
    assert not worker.busy
    workspace.resize(1366, 690)
    workspace.show()
    settle()
    return workspace


@pytest.fixture
def user(workspace, qtbot, settle):
    return User(workspace, qtbot, settle)


def test_figures_and_curves_follow_the_boxes_and_sliders(workspace, user):
    user.set(shape=1, scale=20)
    assert workspace.summary.shape.text() == "Constant hazard"
    assert user.figures("Median") == pytest.approx([20 * math.log(2)])
    slider, ages = user.form.dials.dials["scale"].slider, workspace.exploration.last_age
    slider.setSliderDown(True)
    for position in range(10, 101, 10):
        slider.setValue(position)
    user.settle()
    assert workspace.charts.views[0].chart.marks[0].y == pytest.approx(1 / 200)
    assert workspace.exploration.last_age == ages
    slider.setSliderDown(False)
    user.settle()
    assert (workspace.exploration.last_age, slider.value()) == (10 * ages, 0)


def test_all_seven_charts_fit_and_the_choice_is_remembered(workspace, user, worker, qtbot):
    for toggle in workspace.toggles.values():
        toggle.setChecked(True)
    user.settle()
    assert len([view for view in workspace.charts.views if view.chart.marks]) == 7
    assert workspace.width() == 1366
    qtbot.addWidget(later := ExploreWorkspace(worker))
    assert all(toggle.isChecked() for toggle in later.toggles.values())


def test_a_pinned_weibull_is_compared_with_the_omega_near_it(workspace, user):
    user.set(shape=0.5, scale=16)
    user.click(workspace.summary.pin_button)
    user.pick("omega")
    user.start_from("Near the pinned Weibull")
    assert workspace.summary.verdicts["Lower hazard"].text() == "The pinned one"
    user.set(d="1e12")
    assert user.figures("Mean") == pytest.approx([32, 32])
    user.click(workspace.summary.unpin_button)
    assert len(user.figures("Mean")) == 1


def test_a_sweep_can_be_copied_and_a_bad_one_is_explained(workspace, user):
    user.set(shape=1, scale=10)
    user.type(workspace.last_age, 100)
    workspace.sweep_form.parameter.setCurrentIndex(2)
    user.type(workspace.sweep_form.values, "5, 20")
    workspace.sweep_table.copy_button.click()
    rows = [line.split("\t") for line in QApplication.clipboard().text().splitlines()]
    assert [row[0] for row in rows] == ["Age", "η = 5", "η = 10", "η = 20"]
    assert [float(row[2].replace(",", ".")) for row in rows] == pytest.approx([10, *np.exp([-2, -1, -0.5])])
    user.type(workspace.sweep_form.values, "5 x")
    assert "“x” is not a number" in user.notes
    assert workspace.exploration and not workspace.sweep_table.isVisible()


def test_the_kth_failure(workspace, user):
    user.set(shape=1, scale=12)
    user.type(workspace.order_form.n, 4)
    user.type(workspace.order_form.k, 2)
    assert user.figures("Mean") == pytest.approx([12, 12 / 4 + 12 / 3])


def test_impossible_values_leave_no_old_curve_on_show(workspace, user):
    user.pick("piecewise_weibull")
    user.set(t1=9000)
    assert "at least t1, which is 9000" in user.notes
    assert not any(view.chart.marks for view in workspace.charts.views)
    user.set(t1=1)
    assert workspace.exploration and not user.notes


def test_it_starts_from_a_preset_of_a_custom_model(workspace, user):
    workspace.set_custom_models(["series(weibull,gompertz)"])
    user.pick("series(weibull,gompertz)")
    assert workspace.summary.shape.text() == "Bathtub hazard"
    user.start_from("Increasing")
    assert workspace.summary.shape.text() == "Increasing hazard"


def test_it_starts_from_a_fit_whose_parameter_no_float_holds(workspace, user):
    near = distribution("ew", {"alpha": 1, "theta": 100, "lambda": 1})
    workspace.offer_fit(Distribution(near.model, np.concatenate(near.coordinates), near.frame.value * 1e6), "cycles")
    user.start_from("Your fit: Exponentiated Weibull")
    alpha = user.form.dials.dials["alpha"]
    assert (alpha.field.placeholderText(), alpha.slider.isEnabled()) == ("about 1e-600", False)
    assert user.figures("Mean") == pytest.approx([1e6 * math.gamma(1.01)])
    assert workspace.charts.views[0].chart.x.label == "Age (cycles)"


@pytest.mark.parametrize(
    "domain", [POSITIVE, NOT_NEGATIVE, REAL, SHARE, Domain(1), Domain(-1, 1, closed=True)], ids=str
)
def test_a_slider_gives_only_possible_values_in_order(domain):
    for centre in (value for value in (-1, 0, 1e-300, 0.5, 1 + 1e-15, 7, 1e305) if value in domain):
        travel = Travel(domain, centre)
        values = [travel.value(position) for position in range(-100, 101)]
        assert all(value in domain for value in values) and values == sorted(values)
        assert -100 <= travel.position(centre) <= 100
