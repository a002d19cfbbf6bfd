"""The models, each with its checkbox. Ticking one fits it."""

from collections.abc import Iterator
from dataclasses import replace

from PySide6.QtCore import Qt, QTimer, Slot
from PySide6.QtGui import QAction, QIcon, QShortcut
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLineEdit,
    QMenu,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from engine.charts import colour_of
from engine.fitting import DEFAULT_MODELS
from engine.models import MODELS, Model, find_model
from gui.dialogs.model_builder import ModelBuilderDialog
from gui.messages import tooltip
from gui.session.analyst import Analyst
from gui.session.document import Document
from gui.session.worker import Worker
from gui.theme import theme
from gui.widgets.controls import button, named
from gui.widgets.dialog import open_once
from gui.widgets.swatch import swatch

_SHAPES = {"hump": "rising and then falling", "complex": "turning several times"}
_ID = Qt.ItemDataRole.UserRole
_TICKED, _UNTICKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class ModelList(QWidget):
    def __init__(self, document: Document, analyst: Analyst, worker: Worker) -> None:
        super().__init__()
        self._document, self._analyst, self._worker = document, analyst, worker
        self.items: dict[str, QTreeWidgetItem] = {}
        self.search = QLineEdit(placeholderText="Search, as in “bathtub”", clearButtonEnabled=True)
        self.search.setAccessibleName("Search the models")
        self.tree = named("Models", QTreeWidget())
        self.tick_button = QPushButton("Tick")
        self.join_button = button("Combine…", "Build a model of your own, such as Weibull + Gompertz")
        ticks = QMenu(self)
        self.tick_all = ticks.addAction("&All that are listed", self._tick_listed)
        self.tick_usual = ticks.addAction("The &usual ten", lambda: self._tick("Tick the usual", DEFAULT_MODELS))
        self.tick_none = ticks.addAction("&None", lambda: self._tick("Untick all", ()))
        self.tick_button.setMenu(ticks)
        self.remove_action = QAction("Remove this model of your own", self.tree, enabled=False)
        self.tree.addAction(self.remove_action)
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._gather = QTimer(self, singleShot=True, interval=0)  # a family's tick arrives as one for each member
        self._lay_out()
        self._show()
        self.tree.itemChanged.connect(self._on_item_changed)
        self.tree.currentItemChanged.connect(self._on_current)
        self._gather.timeout.connect(self._read_ticks)
        QShortcut(Qt.Key.Key_Escape, self.search, self.search.clear, context=Qt.ShortcutContext.WidgetShortcut)
        self.search.textChanged.connect(self._filter)
        self.join_button.clicked.connect(self._join)
        self.remove_action.triggered.connect(self._remove)
        document.settings_changed.connect(self._show)
        theme().changed.connect(self._show)

    def _lay_out(self) -> None:
        self.tree.setHeaderHidden(True)
        self.tree.setIndentation(10)
        buttons, layout = QHBoxLayout(), QVBoxLayout(self)
        buttons.addWidget(self.tick_button)
        buttons.addWidget(self.join_button)
        layout.setContentsMargins(0, 6, 0, 0)
        layout.addWidget(self.search)
        layout.addWidget(self.tree, 1)
        layout.addLayout(buttons)

    @Slot()
    def _show(self) -> None:
        project = self._document.project
        ticked = project.settings.models
        listed = list(dict.fromkeys((*project.custom_models, *(m for m in ticked if m not in MODELS), *MODELS)))
        self.tree.blockSignals(True)
        if listed != list(self.items):
            self._list([find_model(model) for model in listed])
        for model, item in self.items.items():
            item.setCheckState(0, _TICKED if model in ticked else _UNTICKED)
            item.setIcon(0, swatch(colour_of(model)) if model in ticked else QIcon())
        self.tree.blockSignals(False)

    def _list(self, models: list[Model]) -> None:
        self.tree.clear()
        self.items = {}
        families: dict[str, QTreeWidgetItem] = {}
        for model in models:
            if model.family not in families:
                family = families[model.family] = QTreeWidgetItem(self.tree, [model.family])
                family.setFlags(family.flags() | Qt.ItemFlag.ItemIsAutoTristate)
                font = family.font(0)
                font.setBold(True)
                family.setFont(0, font)
                family.setToolTip(0, tooltip(f"{model.family}: tick to fit them all"))
            item = self.items[model.id] = QTreeWidgetItem(families[model.family], [model.name])
            item.setData(0, _ID, model.id)
            item.setToolTip(0, tooltip("\n".join(_described(model))))
        self.tree.expandAll()
        self._filter()

    @Slot()
    def _filter(self) -> None:
        words = self.search.text().casefold().split()
        for name, item in self.items.items():
            model = find_model(name)
            text = f"{model.id} {model.name} {model.family} {model.shapes}".casefold()
            item.setHidden(not all(word in text for word in words))
        for item in self.items.values():
            if family := item.parent():
                family.setHidden(all(other.isHidden() for other in self.items.values() if other.parent() is family))

    @Slot()
    def _on_item_changed(self) -> None:
        self._gather.start()

    @Slot()
    def _read_ticks(self) -> None:
        before = self._document.project.settings.models
        ticked = [model for model, item in self.items.items() if item.checkState(0) == _TICKED]
        changed = set(before) ^ set(ticked)
        if changed:
            what = find_model(min(changed)).name if len(changed) == 1 else f"{len(changed)} models"
            self._tick(f"{'Tick' if len(ticked) > len(before) else 'Untick'} {what}", tuple(ticked))

    def _tick_listed(self) -> None:
        listed = (model for model, item in self.items.items() if not item.isHidden())
        self._tick("Tick all", (*self._document.project.settings.models, *listed))

    def _tick(self, text: str, models: tuple[str, ...]) -> None:
        self._analyst.change_settings(text, models=models)

    def _current(self) -> str:
        item = self.tree.currentItem()
        return str(item.data(0, _ID) or "") if item else ""

    @Slot()
    def _on_current(self) -> None:
        self.remove_action.setEnabled(self._current() in self._document.project.custom_models)

    @Slot()
    def _join(self) -> None:
        dialog = ModelBuilderDialog(self._document.project.custom_models, self._worker, self)
        dialog.accepted.connect(lambda: self._set_own(dialog.model_id, wanted=True))
        open_once(dialog)

    @Slot()
    def _remove(self) -> None:
        self._set_own(self._current(), wanted=False)

    def _set_own(self, model: str, wanted: bool) -> None:
        def listed(models: tuple[str, ...]) -> tuple[str, ...]:
            return (*(other for other in models if other != model), *[model] * wanted)

        project = self._document.project
        settings = replace(project.settings, models=listed(project.settings.models))
        text = f"{'Add' if wanted else 'Remove'} {find_model(model).name}"
        self._document.change(text, custom_models=listed(project.custom_models), settings=settings)
        if wanted:
            self._analyst.select(model)
            self.tree.scrollToTop()


def _described(model: Model) -> Iterator[str]:
    yield model.name
    yield f"Parameters: {', '.join(model.order.split())}"
    if model.shapes:
        yield f"Hazard can be: {', '.join(_SHAPES.get(shape, shape) for shape in model.shapes.split())}"
    if model.same_as:
        yield f"The same as {find_model(model.same_as).name}, in other parameters"
    yield model.source
