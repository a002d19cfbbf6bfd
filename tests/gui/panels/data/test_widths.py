from engine.project.edits.entering import Field
from engine.project.project import read_project
from gui.panels.data.panel import DataPanel
from gui.session.document import Document
from tests.editing import project_of

ROWS = (f"Feed pump {n % 3}01 A,Mechanical seal,{n}23.456,renewal" for n in range(1, 60))


def test_long_labels_do_not_push_the_state_out_of_a_narrow_panel(qtbot, worker):
    document = Document(worker)
    qtbot.addWidget(panel := DataPanel(document))
    panel.setFixedSize(42 * panel.fontMetrics().horizontalAdvance("n"), 500)  # as at 1366 × 768
    panel.show()
    project = project_of("\n".join(("Asset,Component,Hours,Status", "P,Seal,1,failed", *ROWS)))
    document.load(project, read_project(project))
    qtbot.wait(10)
    table, state = panel.table, panel.model.columns.index(Field.STATE)
    assert table.columnWidth(state) > table.fontMetrics().horizontalAdvance("Removed")
    assert table.columnViewportPosition(state) + table.columnWidth(state) <= table.viewport().width()
