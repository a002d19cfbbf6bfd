"""Rules that drop rows, or keep only some, by any column."""

from collections.abc import Sequence

from PySide6.QtCore import QStringListModel, Qt, Signal, Slot
from PySide6.QtWidgets import QCompleter, QGridLayout, QGroupBox, QLineEdit, QToolButton, QVBoxLayout, QWidget

from engine.reading import Filter, Outline, parsed_values, typed_values
from gui.dialogs.importing.choice import Choice
from gui.dialogs.parts import discard, side_button

_ACTIONS = (("drop", "Drop rows where"), ("keep", "Keep only where"))
_TESTS = (("equals", "is"), ("contains", "contains"), ("between", "is dated"))


class FilterEditor(QWidget):
    changed = Signal()

    def __init__(self, tables: Sequence[Outline], rule: Filter | None, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._tables: Sequence[Outline] = ()
        self.action = Choice("What the filter does", _ACTIONS)
        self.column = Choice("Column")
        self.test = Choice("Test", _TESTS)
        self.values = QLineEdit()
        self.values.setToolTip('Commas part several values. Put one with a comma in quotes; "" is a blank.')
        self.values.setAccessibleName("Values, or the first date")
        self.last = QLineEdit(placeholderText="to year-month-day")
        self.last.setAccessibleName("The last date")
        self.remove_button = QToolButton()
        self.remove_button.setText("✕")
        self.remove_button.setToolTip("Remove this filter")
        self.remove_button.setAccessibleName("Remove this filter")
        self._suggestions = QStringListModel(self)
        completer = QCompleter(self._suggestions, self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self.values.setCompleter(completer)
        self._lay_out()
        if rule:
            self._show_rule(rule)
        self.set_tables(tables)
        for choice in (self.action, self.column, self.test):
            choice.chosen.connect(self._adapt)
            choice.chosen.connect(self.changed)
        for edit in (self.values, self.last):
            edit.textChanged.connect(self.changed)

    @property
    def rule(self) -> Filter | None:
        """None until it says something."""
        if self.test.value == "between":
            dates = (self.values.text().strip(), self.last.text().strip())
            values: tuple[str, ...] = dates if any(dates) else ()
        else:
            values = parsed_values(self.values.text())
        return Filter(self.column.value, self.test.value, values, self.action.value == "keep") if values else None

    def set_tables(self, tables: Sequence[Outline]) -> None:
        self._tables = tables
        headers = dict.fromkeys([*(h for table in tables for h in table.columns), *filter(None, [self.column.value])])
        self.column.offer(((header, header) for header in headers), self.column.value)
        self._adapt()

    def _show_rule(self, rule: Filter) -> None:
        self.action.offer(value="keep" if rule.keep else "drop")
        self.column.offer([(rule.header, rule.header)])
        self.test.offer(value=rule.test)
        first, last = rule.values if rule.test == "between" else (typed_values(rule.values), "")
        self.values.setText(first)
        self.last.setText(last)

    @Slot()
    def _adapt(self) -> None:
        is_range = self.test.value == "between"
        common = (
            [] if is_range else [name for table in self._tables for name in table.columns.get(self.column.value, ())]
        )
        suggestions = [typed_values([name]) for name in dict.fromkeys(common) if name]
        self._suggestions.setStringList(suggestions)
        example = f"as in {', '.join(suggestions[:2])}" if suggestions else ""
        self.values.setPlaceholderText("from year-month-day" if is_range else example)
        self.last.setVisible(is_range)

    def _lay_out(self) -> None:
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 6)
        grid.setSpacing(3)
        grid.addWidget(self.action, 0, 0)
        grid.addWidget(self.column, 0, 1)
        grid.addWidget(self.remove_button, 0, 2)
        grid.addWidget(self.test, 1, 0)
        grid.addWidget(self.values, 1, 1, 1, 2)
        grid.addWidget(self.last, 2, 1, 1, 2)
        self.action.setMinimumContentsLength(12)
        grid.setColumnStretch(1, 1)


class FilterList(QGroupBox):
    changed = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("Filters", parent)
        self.editors: list[FilterEditor] = []
        self._tables: Sequence[Outline] = ()
        self.add_button = side_button("Add a &filter", "Drop rows, such as cancelled work orders, by any column")
        self.add_button.clicked.connect(lambda: self._add(None).column.setFocus())
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 6, 0, 0)
        self._column.addWidget(self.add_button, alignment=Qt.AlignmentFlag.AlignLeft)

    @property
    def rules(self) -> tuple[Filter, ...]:
        return tuple(rule for editor in self.editors if (rule := editor.rule))

    def set_rules(self, rules: Sequence[Filter]) -> None:
        discard(*self.editors)
        self.editors = []
        for rule in rules:
            self._add(rule)

    def set_tables(self, tables: Sequence[Outline]) -> None:
        self._tables = tables
        for editor in self.editors:
            editor.set_tables(tables)

    def _add(self, rule: Filter | None) -> FilterEditor:
        editor = FilterEditor(self._tables, rule)
        editor.changed.connect(self.changed)
        editor.remove_button.clicked.connect(lambda: self._remove(editor))
        self._column.insertWidget(len(self.editors), editor)
        self.editors.append(editor)
        return editor

    def _remove(self, editor: FilterEditor) -> None:
        self.editors.remove(editor)
        discard(editor)
        self.add_button.setFocus()
        self.changed.emit()
