"""Controls with the tooltip or the spoken name that each should have."""

from typing import TypeVar

from PySide6.QtWidgets import QPushButton, QWidget

from gui.messages import tooltip

Widget = TypeVar("Widget", bound=QWidget)


def button(text: str, tip: str, primary: bool = False) -> QPushButton:
    made = QPushButton(text)
    made.setToolTip(tooltip(tip))
    made.setProperty("primary", primary)
    return made


def named(name: str, widget: Widget) -> Widget:
    """For screen readers."""
    widget.setAccessibleName(name)
    return widget
