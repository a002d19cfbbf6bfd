"""The assets that the outlook counts, each with a tick that the user can change."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from engine.base import fold, natural_order
from engine.decisions import Outlook, Questions
from gui.messages import tooltip
from gui.widgets.controls import named
from gui.widgets.label import Label

_NAME = Qt.ItemDataRole.UserRole


class ServiceList(QWidget):
    asked = Signal(object)  # the Questions

    def __init__(self) -> None:
        super().__init__()
        self._questions, self._shown = Questions(), dict[str, str]()
        self.list = named("Assets in service", QListWidget())
        self.list.setToolTip(tooltip("Only ticked assets count in the outlook and in a plan's saving, in every group."))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(Label("In service", bold=True))
        layout.addWidget(self.list)
        self.list.itemChanged.connect(self._on_ticked)

    def show_assets(self, outlook: Outlook, questions: Questions) -> None:
        """The same assets keep their rows, and so the focus and the scrolling."""
        self._questions = questions
        why = {each.asset: "" for each in outlook.assets if each.asset} | {
            each.asset: each.why for each in outlook.left_out
        }
        self.list.blockSignals(True)
        if why.keys() != self._shown.keys():
            self.list.clear()
            for name in sorted(why, key=lambda name: (not why[name], natural_order(name))):
                QListWidgetItem(self.list).setData(_NAME, name)
        for item in map(self.list.item, range(self.list.count())):
            name = item.data(_NAME)
            item.setText(f"{name}: {why[name]}" if why[name] else name)
            item.setCheckState(Qt.CheckState.Unchecked if why[name] else Qt.CheckState.Checked)
        self.list.blockSignals(False)
        self._shown = why

    @Slot(QListWidgetItem)
    def _on_ticked(self, item: QListWidgetItem) -> None:
        """A tick that undoes the user's own earlier word leaves the matter to the records again."""
        name, asked = item.data(_NAME), self._questions
        kept, taken = (
            tuple(each for each in names if fold(each) != fold(name))
            for names in (asked.in_service, asked.out_of_service)
        )
        if (kept, taken) == (asked.in_service, asked.out_of_service):
            kept, taken = (
                ((*kept, name), taken) if item.checkState() == Qt.CheckState.Checked else (kept, (*taken, name))
            )
        self._questions = replace(asked, in_service=kept, out_of_service=taken)
        self.asked.emit(self._questions)
