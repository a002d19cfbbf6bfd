"""The reliability of each curve of a sweep, at even ages."""

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from engine.base import age, with_unit
from engine.charts import role_colour
from engine.models import Exploration
from gui.widgets.label import ElidedLabel
from gui.widgets.result_table import Cell, Column, ResultTable, Row


class SweepTable(QWidget):
    """Hidden while there is no sweep."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.table = ResultTable("Reliability over a sweep")
        self.copy_button, self.export_button = QPushButton("Copy"), QPushButton("Export…")
        self.copy_button.clicked.connect(self.table.copy)
        self.export_button.clicked.connect(self.table.export)
        heading, column = QHBoxLayout(), QVBoxLayout(self)
        heading.addWidget(ElidedLabel("Reliability at each age, over the sweep", bold=True), 1)
        heading.addWidget(self.copy_button)
        heading.addWidget(self.export_button)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        column.addLayout(heading)
        column.addWidget(self.table)
        self.hide()

    def show_exploration(self, exploration: Exploration | None) -> None:
        self.setVisible(bool(exploration and exploration.table))
        if not exploration or not exploration.table:
            return
        unit, ages = exploration.scene.unit, exploration.table_ages.tolist()
        columns = [Column(with_unit("Age", unit), "The parameter's value for each curve.", numeric=False)]
        columns += [Column(f"{each:.12g}", f"The share still working at age {age(each, unit, 6)}.") for each in ages]
        rows = []
        for subject, shares in exploration.table:
            name = Cell(subject.label, swatch=role_colour(subject, exploration.scene), bold=subject.role == "main")
            rows.append(Row(subject.label, [name, *(Cell(f"{share:.4f}", share) for share in shares.tolist())]))
        self.table.set_rows(rows, columns)
