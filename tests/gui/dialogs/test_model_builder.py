import pytest
from PySide6.QtCore import Qt

from gui.dialogs.model_builder import ModelBuilderDialog

OWN = "poisson_min(gamma)"


@pytest.fixture
def dialog(qtbot, worker):
    qtbot.addWidget(dialog := ModelBuilderDialog([OWN], worker))
    dialog.open()
    return dialog


def choose(dialog, word, *members):
    dialog.ways[word].click()
    for picker, member in zip(dialog.pickers, members):
        picker.setCurrentIndex(picker.findData(member))


def notes_of(dialog):
    return " ".join(note.text for note in dialog.notes.notes)


def test_it_explains_the_model_and_enter_accepts_it(dialog, qtbot, settle):
    settle()
    assert not dialog.formula.image.isNull()
    assert "Weibull (1) and Gompertz (2)" in dialog.story.text()
    assert dialog.shapes.chart.marks[0].label == "Bathtub"
    with qtbot.waitSignal(dialog.accepted):
        qtbot.keyClick(dialog, Qt.Key.Key_Return)
    assert dialog.model_id == "series(weibull,gompertz)"


def test_each_combinator_shows_as_many_models_as_it_takes(dialog):
    dialog.more_button.click()
    assert dialog.model_id == "series(weibull,gompertz,exponential)"
    choose(dialog, "mixture", OWN)
    assert dialog.model_id == f"mixture({OWN},gompertz)"
    choose(dialog, "exponentiated")
    assert [picker.isVisible() for picker in dialog.pickers] == [True, False, False, False]


def test_nesting_is_limited(dialog):
    choose(dialog, "exponentiated")
    for _ in range(3):
        dialog.nest_button.click()
    assert "at most 3 deep" in notes_of(dialog)
    assert not (dialog.model_id or dialog.add_button.isEnabled())
    choose(dialog, "exponentiated", "exponentiated(weibull)")
    assert dialog.add_button.isEnabled()


def test_it_warns_of_merging_parameters_and_of_a_model_that_exists(dialog, settle):
    choose(dialog, "compose", "weibull", "weibull")
    settle()
    assert "4 parameters act as only 2" in notes_of(dialog)
    choose(dialog, "poisson_min", "gamma")
    settle()
    assert notes_of(dialog) == "You already have this model."
    assert not dialog.add_button.isEnabled()
