from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from engine.base.notes import Note
from gui.widgets.formula import FormulaLabel
from gui.widgets.notes import NotesList
from gui.widgets.progress import ProgressWidget
from tests.pooled_calls import work_until


def test_progress_shows_titled_work_and_cancels_only_that(qtbot, worker, tmp_path):
    widget = ProgressWidget(worker)
    qtbot.addWidget(widget)
    worker.submit("fit", [int, partial(work_until, tmp_path)], title="Fitting")
    worker.submit("quiet", [partial(work_until, tmp_path)])
    qtbot.waitUntil(lambda: (widget.text.text(), widget.bar.value()) == ("Fitting: 1 of 2", 750), timeout=60_000)
    widget.cancel_button.click()
    qtbot.waitUntil(widget.isHidden)
    assert (worker.is_running("fit"), worker.is_running("quiet")) == (False, True)


def test_notes_are_plain_text_with_warnings_first(qtbot):
    notes = NotesList()
    qtbot.addWidget(notes)
    notes.set_notes([Note("old", "Old")])
    notes.set_notes([Note("a", "<b>Remark"), Note("b", "Warning", warning=True)])
    shown = [label for label in notes.findChildren(QLabel) if label.isVisibleTo(notes) and label.wordWrap()]
    assert [label.text() for label in shown] == ["Warning", "<b>Remark"]
    assert {label.textFormat() for label in shown} == {Qt.TextFormat.PlainText}


def test_a_formula_shrinks_to_fit_and_a_broken_one_raises_no_dialog(qtbot, worker, settle, shown_messages):
    label = FormulaLabel(worker)
    qtbot.addWidget(label)
    label.set_formula(r"\frac{")
    label.set_formula(r"H(t) = (t/\eta)^\beta")
    settle()
    full = label.sizeHint()
    assert 0 < label.heightForWidth(full.width() // 2) < label.heightForWidth(1000) == full.height()
    assert shown_messages() == []
