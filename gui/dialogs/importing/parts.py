"""Small pieces of layout that the dialog uses more than once."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QScrollArea, QSplitter, QVBoxLayout, QWidget


def side_button(text: str, tip: str = "") -> QPushButton:
    """One that never takes the Enter key from the dialog's main button."""
    button = QPushButton(text, autoDefault=False)
    button.setToolTip(tip)
    return button


def column(*widgets: QWidget, right: int = 0) -> QWidget:
    """The last widget takes the spare height."""
    page = QWidget()
    layout = QVBoxLayout(page)
    layout.setContentsMargins(0, 0, right, 0)
    for widget in widgets:
        layout.addWidget(widget, widget is widgets[-1])
    return page


def scrolled(widget: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    area.setWidget(widget)
    return area


def split(orientation: Qt.Orientation, sizes: dict[QWidget, int]) -> QSplitter:
    splitter = QSplitter(orientation, childrenCollapsible=False)
    for widget in sizes:
        splitter.addWidget(widget)
    splitter.setStretchFactor(len(sizes) - 1, 1)
    splitter.setSizes(list(sizes.values()))
    return splitter
