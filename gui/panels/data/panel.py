"""The data panel."""

from functools import partial

from PySide6.QtCore import QSize, Qt, QTimer, Signal, Slot
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QMenu, QPushButton, QVBoxLayout, QWidget

from engine.data import MAX_GROUPS, Lives
from engine.project.edits import lives_text
from gui.messages import tooltip
from gui.panels.data import columns
from gui.panels.data.model import LivesModel
from gui.panels.data.summary import Summary
from gui.panels.data.table import LivesTable
from gui.session.document import Document
from gui.widgets.label import Label

_TYPING_PAUSE_MS = 200
_FILTER_HELP = (
    "Show only the lives that suit every word: part of a label, a state, an age, a bound such as >100, "
    "“excluded” or “edited”. Hidden lives are still fitted."
)
_SPLIT_HELP = "Fit each group on its own. By failure mode, each mode is fitted with the others as suspensions."
_EMPTY_HELP = "Type an age and press Enter, or paste from a spreadsheet. 410+ is a unit still running at 410."


class DataPanel(QWidget):
    ledger_requested = Signal()
    import_requested = Signal()

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.summary = Summary(document)
        self.split_box = QComboBox()
        self.split_box.setToolTip(tooltip(_SPLIT_HELP))
        self.split_box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.filter_box = QLineEdit(placeholderText="Filter…", clearButtonEnabled=True)
        self.filter_box.setToolTip(tooltip(_FILTER_HELP))
        self.filter_box.setAccessibleName("Filter")
        self.columns_menu = QMenu(self)
        self.model = LivesModel(document, self)
        self.table = LivesTable(self.model)
        self.edit_actions: list[QAction] = self.table.actions()
        self.hidden_note, self.message = Label(tone="warning", wrap=True), Label(tone="muted", wrap=True)
        self._filter_timer = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._lay_out()
        self._connect()
        self._refresh_splits()
        self._refresh_hidden_note()

    def sizeHint(self) -> QSize:
        return QSize(310, 600)

    def show_group(self, name: str) -> None:
        """Only its lives, or with no name those of all groups."""
        self.model.set_group(name)

    def select_life(self, index: int) -> None:
        """`index` is a row of `document.lives`. A filter that hides it is cleared."""
        fitted = self.model.sheet.fitted_rows
        if not 0 <= index < len(fitted):
            return
        if self.model.line_of(fitted[index]) is None:
            self.filter_box.clear()
            self._apply_filter()
        self.table.show_line(self.model.line_of(fitted[index]) or 0)

    def _lay_out(self) -> None:
        split_label, columns_button = Label("Split by"), QPushButton("Columns")
        split_label.setBuddy(self.split_box)
        columns_button.setMenu(self.columns_menu)
        self.message.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.message.setMinimumHeight(3 * self.fontMetrics().lineSpacing())  # or the table would shift at each click
        splitting, filtering, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        layout.setContentsMargins(8, 6, 8, 6)
        layout.addWidget(self.summary)
        layout.addLayout(splitting)
        layout.addLayout(filtering)
        splitting.addWidget(split_label)
        splitting.addWidget(self.split_box, 1)
        filtering.addWidget(self.filter_box, 1)
        filtering.addWidget(columns_button)
        layout.addWidget(self.hidden_note)
        layout.addWidget(self.table, 1)
        layout.addWidget(self.message)

    def _connect(self) -> None:
        document = self._document
        self.summary.ledger_link.clicked.connect(self.ledger_requested)
        self.summary.import_link.clicked.connect(self.import_requested)
        self.split_box.activated.connect(self._split)
        self.filter_box.textChanged.connect(self._filter_soon)
        self._filter_timer.timeout.connect(self._apply_filter)
        self.columns_menu.aboutToShow.connect(self._list_columns)
        self.table.told.connect(self._tell)
        self.table.refused.connect(self._refuse)
        self.model.refreshed.connect(self._refresh_hidden_note)
        document.loaded.connect(self._start_afresh)
        document.lives_changed.connect(self._refresh_splits)
        document.split_abandoned.connect(self._refresh_splits)

    @Slot()
    def _start_afresh(self) -> None:
        self.filter_box.clear()
        self.table.selectionModel().clear()
        self.table.scrollToTop()
        self._tell("")
        if not len(self.model.sheet):
            self.table.go_to(0)
            self.table.setFocus()

    @Slot(str)
    def _tell(self, text: str) -> None:
        is_typing = self._document.sheet is not None and self._document.reading is None
        self.message.set_tone("muted")
        self.message.setText(text or _EMPTY_HELP * is_typing)

    @Slot(str)
    def _refuse(self, reason: str) -> None:
        self.message.set_tone("error")
        self.message.setText(reason)

    @Slot()
    def _filter_soon(self) -> None:
        self._filter_timer.start()

    @Slot()
    def _apply_filter(self) -> None:
        self.model.set_search(self.filter_box.text())

    @Slot()
    def _refresh_hidden_note(self) -> None:
        shown, whole = len(self.model.rows), len(self.model.sheet)
        is_filtered = shown < self.model.group_size
        told = "The filter does not change the fit." if is_filtered else f"They are those of {self.model.group}."
        self.hidden_note.setText(f"Showing {shown:,} of {lives_text(whole)}. {told}")
        self.hidden_note.set_tone("warning" if is_filtered else "muted")
        self.hidden_note.setVisible(shown < whole)

    @Slot()
    def _list_columns(self) -> None:
        self.columns_menu.clear()
        needed = columns.needed_columns(self.model.sheet)
        for column in columns.possible_columns(self.model.sheet):
            if column not in needed:
                action = self.columns_menu.addAction(columns.title(column).replace("&", "&&"))
                action.setCheckable(True)
                action.setChecked(column in self.model.columns)
                action.toggled.connect(partial(self.model.show_column, column))

    @Slot(int)
    def _split(self, place: int) -> None:
        self._document.split_by(self.split_box.itemData(place))

    @Slot()
    def _refresh_splits(self) -> None:
        by, reading = self._document.project.recipe.by, self._document.reading
        choices = _splits(self.model.sheet.lives, reading.layout.code_role if reading else "status")
        self.split_box.clear()
        for label in dict.fromkeys(("", *choices, by)):
            self.split_box.addItem({"": "Nothing", "mode": "Failure mode"}.get(label) or columns.title(label), label)
        self.split_box.setCurrentIndex(self.split_box.findData(by))
        self.split_box.setEnabled(self.split_box.count() > 1)


def _splits(lives: Lives, codes: str) -> list[str]:
    """The labels worth splitting by. The `codes` would part failures from suspensions, but can stand in for modes."""
    labels = {name: column for name, column in lives.labels.items() if len(column.names) > 1}
    found = [name for name, column in labels.items() if name != codes and len(column.names) <= MAX_GROUPS]
    if "mode" not in lives.labels and codes in labels:
        of_failures = labels[codes].take(~lives.data.is_suspended).folded()
        found += ["mode"] * (len(of_failures.names) > 2)  # the first name is the blank
    return found
