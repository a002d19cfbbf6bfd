from PySide6.QtCore import Qt

from gui.widgets.model_picker import ModelPicker

OWN = "series(weibull,gompertz)"


def test_the_keys_step_over_a_family_heading(qtbot):
    qtbot.addWidget(picker := ModelPicker())
    picker.set_model("weibull_defective")
    with qtbot.waitSignal(picker.model_changed) as changed:
        qtbot.keyClick(picker, Qt.Key.Key_Down)
    assert changed.args[0].id == picker.model.id == "exp_power"


def test_the_chosen_model_outlasts_a_change_of_the_list(qtbot):
    qtbot.addWidget(picker := ModelPicker())
    with qtbot.assertNotEmitted(picker.model_changed):
        picker.set_custom_models([OWN, "poisson_min(gamma)"])
        picker.set_model(OWN)
        picker.set_custom_models([])
    assert (picker.model.id, picker.currentText()) == (OWN, "Weibull + Gompertz")
    assert picker.findData("poisson_min(gamma)") == -1
