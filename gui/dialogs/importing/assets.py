"""The assets of a log: which names are one asset, which are several or none, and which assets are retired."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QSortFilterProxyModel, Qt, Slot
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHBoxLayout, QLineEdit, QTableView, QVBoxLayout, QWidget

from engine.base import counted, fold
from engine.reading import AssetName, Recipe, parsed_values, typed_values
from gui.dialogs.importing.choice import Choice
from gui.dialogs.parts import side_button
from gui.messages import tooltip
from gui.theme import theme
from gui.widgets.controls import named
from gui.widgets.label import Label
from gui.widgets.result_table import Index, Role

_ROOT = QModelIndex()
_COLUMNS = {
    "As written": "The name as the file has it.",
    "Rows": "How many rows have that name.",
    "Last record": "An asset whose records stop early may have been retired.",
    "Counts as": "Type the asset's name, or several parted by commas. With none, the rows are left out.",
    "Retired": "Tick it to end the asset at its last record, or type the date on which it left service.",
}
_MEANT, _RETIRED = 3, 4


class AssetTable(QAbstractTableModel):
    """`chosen` and `retired` hold only what the user has said, now or before."""

    def __init__(self, names: Sequence[AssetName], recipe: Recipe, parent: QObject) -> None:
        super().__init__(parent)
        self.names = list(names)
        self.chosen = {fold(written): (written, meant) for written, meant in recipe.names}
        self.retired = {fold(asset): (asset, when) for asset, when in recipe.retired}

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.names)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(_COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        title, tip = list(_COLUMNS.items())[section]
        return title if role == Role.DisplayRole else tooltip(tip) if role == Role.ToolTipRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        if index.column() == _RETIRED and len(self.names[index.row()].meant) == 1:
            return super().flags(index) | Qt.ItemFlag.ItemIsEditable | Qt.ItemFlag.ItemIsUserCheckable
        return super().flags(index) | (Qt.ItemFlag.ItemIsEditable if index.column() == _MEANT else Qt.ItemFlag(0))

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        name, column = self.names[index.row()], index.column()
        retired = self.retired.get(fold(name.meant[0])) if len(name.meant) == 1 else None
        if role in (Role.DisplayRole, Role.EditRole):
            meant, when = typed_values(name.meant), retired[1] if retired else ""
            if role == Role.DisplayRole:
                meant, when = meant or "no asset", when or ("at its last record" if retired else "")
            return (name.written, name.rows, name.last, meant, when)[column]
        if role == Role.CheckStateRole and column == _RETIRED and len(name.meant) == 1:
            return Qt.CheckState.Checked if retired else Qt.CheckState.Unchecked
        if role == Role.ForegroundRole and column == _MEANT and name.meant == (name.written,):
            return theme().tone("muted")
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        row = index.row()
        if index.column() == _MEANT:
            self.rename({row: tuple(filter(None, parsed_values(value)))})
        elif role == Role.CheckStateRole:
            self.retire([row], "" if Qt.CheckState(value) == Qt.CheckState.Checked else None)
        elif value.strip() or fold(self.names[row].meant[0]) in self.retired:
            self.retire([row], value.strip())
        return True

    def rename(self, meanings: dict[int, tuple[str, ...]]) -> None:
        """An asset that is renamed whole stays retired."""
        moved = {
            fold(self.names[row].meant[0]): new for row, new in meanings.items() if len(self.names[row].meant) == 1
        }
        for row, meant in meanings.items():
            written = self.names[row].written
            self.names[row] = self.names[row]._replace(meant=meant)
            self.chosen[fold(written)] = written, typed_values(meant, ",")
        assets = self.assets()
        for key in moved.keys() & self.retired.keys() - assets:
            when = self.retired.pop(key)[1]
            if len(moved[key]) == 1 and sum(name.meant == moved[key] for name in self.names) == len(meanings):
                self.retired[fold(moved[key][0])] = moved[key][0], when
        self._refresh()

    def retire(self, rows: Sequence[int], when: str | None) -> None:
        """With None they are back in service."""
        for asset in (self.names[row].meant[0] for row in rows if len(self.names[row].meant) == 1):
            self.retired.pop(fold(asset), None)
            self.retired |= {} if when is None else {fold(asset): (asset, when)}
        self._refresh()

    def assets(self) -> set[str]:
        return {fold(asset) for name in self.names for asset in name.meant}

    def _refresh(self) -> None:
        self.dataChanged.emit(self.index(0, _MEANT), self.index(len(self.names) - 1, _RETIRED))


class AssetsDialog(QDialog):
    """`headers` are those of the columns that make the name, and `spare` those that could be a part of it."""

    def __init__(
        self, names: Sequence[AssetName], recipe: Recipe, headers: Sequence[str], spare: Sequence[str], parent: QWidget
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Assets")
        self._recipe, self._headers = recipe, headers
        self.model = AssetTable(names, recipe, self)
        self._listed = QSortFilterProxyModel(self, filterKeyColumn=-1, dynamicSortFilter=False)
        self._listed.setFilterCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self._listed.setSourceModel(self.model)
        self.summary = Label(bold=True)
        self.search = named("Find a name", QLineEdit(placeholderText="Find a name", clearButtonEnabled=True))
        self.table = named("Names of assets", QTableView(showGrid=False, wordWrap=False))
        self.merge_button = side_button("&Merge", "The selected names are one asset, called by the commonest")
        self.apart_button = side_button("&Keep apart", "Each selected name is an asset of its own, as it is written")
        self.drop_button = side_button("&Not an asset", "The selected names stand for no asset: leave their rows out")
        self.retire_button = side_button("&Retired", "The selected assets left service at their last record")
        items = [("", "Nothing else"), *((header, header) for header in (*headers[1:2], *spare))]
        self.second = Choice("A second part of the name", items)
        self.second.offer(value="".join(headers[1:2]))
        self.second.setToolTip(tooltip("Where one name is used in several places, as for Pump 1 on each line."))
        self._lay_out(can_split=len(items) > 1 and bool(headers))
        self.search.textChanged.connect(self._listed.setFilterFixedString)
        self.merge_button.clicked.connect(self._merge)
        self.apart_button.clicked.connect(lambda: self.model.rename({r: (names[r].written,) for r in self._rows()}))
        self.drop_button.clicked.connect(lambda: self.model.rename(dict.fromkeys(self._rows(), ())))
        self.retire_button.clicked.connect(lambda: self.model.retire(self._rows(), ""))
        for signal in (self.table.selectionModel().selectionChanged, self.model.dataChanged, self.second.chosen):
            signal.connect(self._show_state)
        self._show_state()

    @property
    def recipe(self) -> Recipe:
        if not self._is_split_anew():
            return replace(self._recipe, names=(*self.model.chosen.values(),), retired=(*self.model.retired.values(),))
        parts = (("asset", header) for header in (self._headers[0], self.second.value) if header)
        others = (pair for pair in self._recipe.columns if pair[0] != "asset" and pair[1] != self.second.value)
        return replace(self._recipe, columns=(*others, *parts), names=(), retired=())

    def _is_split_anew(self) -> bool:
        return self.second.value != "".join(self._headers[1:2])

    def _rows(self) -> list[int]:
        return [self._listed.mapToSource(index).row() for index in self.table.selectionModel().selectedRows()]

    @Slot()
    def _merge(self) -> None:
        """The other spellings of the selected assets come along."""
        names = self.model.names
        commonest = max((names[row] for row in self._rows()), key=lambda name: name.rows)
        meanings = {names[row].meant for row in self._rows()} - {()}
        rows = {*self._rows(), *(row for row, name in enumerate(names) if name.meant in meanings)}
        self.model.rename(dict.fromkeys(rows, commonest.meant if len(commonest.meant) == 1 else (commonest.written,)))

    @Slot()
    def _show_state(self) -> None:
        is_new, selected = self._is_split_anew(), len(self._rows())
        self.table.setEnabled(not is_new)
        self.merge_button.setEnabled(selected > 1 and not is_new)
        for button in (self.apart_button, self.drop_button, self.retire_button):
            button.setEnabled(selected > 0 and not is_new)
        counts = f"{counted(len(self.model.names), 'name')}, {counted(len(self.model.assets()), 'asset')}"
        counts += f", {len(self.model.retired):,} retired" * bool(self.model.retired)
        self.summary.setText("Press OK to make the names anew" if is_new else counts)

    def _lay_out(self, can_split: bool) -> None:
        self.table.setModel(self._listed)
        self.table.setTabKeyNavigation(False)
        self.table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.table.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        header.setStretchLastSection(True)
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.table.setSortingEnabled(True)
        for place, letters in enumerate((26, 9, 16, 26)):
            self.table.setColumnWidth(place, letters * self.fontMetrics().averageCharWidth())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        label = Label("&Split names also by")
        label.setBuddy(self.second)
        self.second.setMinimumContentsLength(16)
        layout, tools = QVBoxLayout(self), (self.merge_button, self.apart_button, self.drop_button, self.retire_button)
        for left, right in (((self.summary,), (self.search,)), (tools, ()), ((label, self.second), (buttons,))):
            layout.addLayout(line := QHBoxLayout())
            for widget in (*left, *right):
                line.addWidget(widget)
            line.insertStretch(len(left), 1)
        layout.insertWidget(1, self.table, 1)
        label.setVisible(can_split)
        self.second.setVisible(can_split)
        self.resize(760, 540)
