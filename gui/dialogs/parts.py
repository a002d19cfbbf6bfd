"""Small pieces of layout that dialogs share."""

from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QSplitter, QVBoxLayout, QWidget


def side_button(text: str, tip: str = "") -> QPushButton:
    """One that never takes the Enter key from the dialog's main button."""
    button = QPushButton(text, autoDefault=False)
    button.setToolTip(tip)
    return button


def column(*widgets: QWidget, right: int = 0, spacing: int = 6) -> QWidget:
    page = QWidget()
    layout = QVBoxLayout(page)
    layout.setContentsMargins(0, 0, right, 0)
    layout.setSpacing(spacing)
    fill(page, *widgets)
    return page


def fill(page: QWidget, *widgets: QWidget) -> None:
    """Adds to a `column`. The last widget takes the spare height."""
    layout = page.layout()
    assert isinstance(layout, QVBoxLayout)
    for widget in widgets:
        layout.addWidget(widget, widget is widgets[-1])


def discard(*widgets: QWidget) -> None:
    for widget in widgets:
        widget.hide()
        widget.deleteLater()


def in_tab_order(*panels: QWidget) -> None:
    """The Tab key then goes through the panels in turn, and through all that each holds."""
    stops = [
        widget
        for panel in panels
        for widget in (panel, *panel.findChildren(QWidget))
        if widget.focusPolicy() & Qt.FocusPolicy.TabFocus and widget.window() is panel.window()
    ]
    for first, second in pairwise(stops):
        QWidget.setTabOrder(first, second)


def split(orientation: Qt.Orientation, sizes: dict[QWidget, int]) -> QSplitter:
    splitter = QSplitter(orientation, childrenCollapsible=False)
    for widget in sizes:
        splitter.addWidget(widget)
    splitter.setStretchFactor(len(sizes) - 1, 1)
    splitter.setSizes(list(sizes.values()))
    return splitter
