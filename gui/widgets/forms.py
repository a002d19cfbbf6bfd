"""What forms share."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QFormLayout, QFrame, QGroupBox, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from gui.messages import tooltip
from gui.widgets.label import Label
from gui.widgets.number_field import NumberField

LABEL_WIDTH = 88  # so that the fields of all forms line up


class Form(QGroupBox):
    def __init__(self, title: str, parent: QWidget | None = None) -> None:
        super().__init__(title, parent)
        self.rows = QFormLayout(self)
        self.rows.setContentsMargins(0, 6, 0, 2)
        self.rows.setVerticalSpacing(4)
        self.rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.rows.setLabelAlignment(Qt.AlignmentFlag.AlignLeft)

    def add(self, name: str, meaning: str, field: QWidget, *beside: QWidget) -> Label:
        """A row, which the returned label stands for."""
        label, line = Label(name), QHBoxLayout()
        label.setMinimumWidth(LABEL_WIDTH)
        label.setBuddy(field)
        field.setAccessibleName(field.accessibleName() or name)
        for widget in (label, field):
            widget.setToolTip(widget.toolTip() or tooltip(meaning))
        line.setSpacing(6)
        line.addWidget(field, 1)
        for widget in beside:
            line.addWidget(widget)
        self.rows.addRow(label, line)
        return label


def choice(options: Mapping[str, str]) -> QComboBox:
    """The keys are the items' data."""
    box = QComboBox()
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(8)
    for key, text in options.items():
        box.addItem(text, key)
    return box


def scrolling(content: QWidget) -> QScrollArea:
    """Up and down only."""
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(content)
    return area


def side_by_side(workspace: QWidget, side: QWidget, tabs: QWidget, button: QWidget, page: QWidget) -> None:
    """The questions on the left, and the page that answers them under its tabs."""
    heading, answering, layout = QHBoxLayout(), QVBoxLayout(), QHBoxLayout(workspace)
    heading.addWidget(tabs, 1)
    heading.addWidget(button)
    answering.setSpacing(0)
    answering.addLayout(heading)
    answering.addWidget(page, 1)
    layout.setContentsMargins(10, 4, 8, 6)
    layout.addWidget(side)
    layout.addLayout(answering, 1)


def whole(field: NumberField) -> int:
    return int(field.value() or 0)


def seed_field() -> NumberField:
    field = NumberField("Seed", 1, low=0, high=10**15 - 1, whole=True)
    field.setToolTip(tooltip("Starts the random numbers. The same seed always gives the same result."))
    return field
