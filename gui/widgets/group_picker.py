"""Chooses the group in view. It is hidden while the data are not split."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QComboBox

from gui.session.analyst import Analyst

_OVERVIEW = "All groups"


class GroupPicker(QComboBox):
    def __init__(self, analyst: Analyst) -> None:
        super().__init__(maxVisibleItems=25)
        self.setToolTip("The group in view")
        self.setAccessibleName("Group")
        self._analyst = analyst
        self._names: list[str] = []
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(12)
        self.activated.connect(self._choose)
        analyst.changed.connect(self._show)
        self._show()

    @Slot(int)
    def _choose(self, index: int) -> None:
        self._analyst.view_group(self._names[index - 1] if index else None)

    @Slot()
    def _show(self) -> None:
        analyst = self._analyst
        if not analyst.groups and self._names:  # they are on their way
            return
        names = [group.name for group in analyst.groups] if analyst.by else []
        if names != self._names:
            self._names = names
            self.clear()
            self.addItems([_OVERVIEW, *names])
        self.setCurrentIndex(names.index(analyst.findings.name) + 1 if names and analyst.findings else 0)
        if not names or self.parentWidget():
            self.setVisible(bool(names))
