"""The span of observation, the unit, and the other choices that a recipe holds as one word each."""

import re
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QCheckBox, QFormLayout, QGroupBox, QLineEdit, QWidget

from engine.base import counted
from engine.reading import COMPONENT, LAST, PAGES, ROLE_WORDS, SECONDS, UNITS, Outline, Preview, Recipe
from gui.dialogs.importing.choice import Choice, Item
from gui.messages import tooltip

_TYPED = "typed"
_ENDS = (("", "At the latest record"), (LAST, "At each asset's last record"), (_TYPED, "At a time that I give"))
_CLOCKS = (("calendar", "The calendar"), ("meter", "The meter"))
_ORDERS = (("", "As the dates show"), ("dmy", "Day first"), ("mdy", "Month first"), ("ymd", "Year first"))
_DECIMALS = (("", "As the numbers show"), ("point", "Point: 1,234.5"), ("comma", "Comma: 1.234,5"))


class Options(QGroupBox):
    """It shows only what bears on the layout, and whatever is set."""

    chosen = Signal(str, object)  # a field of the recipe, and its value
    typed = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("How lives are measured", parent)
        self.end = Choice("End of observation", _ENDS)
        self.until = QLineEdit()
        self.since = QLineEdit()
        self.merge = QLineEdit(placeholderText="as in 12h or 2d")
        self.clock = Choice("Clock", _CLOCKS)
        self.unit = Choice("Unit")
        self.by = Choice("Split by")
        self.date_order = Choice("Order of dates", _ORDERS)
        self.decimal = Choice("Decimal mark", _DECIMALS)
        self.all_positions = QCheckBox("Every asset has every component")
        self.encoding, self.hidden_rows = Choice("Alphabet of the file"), Choice("Hidden rows")
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 6, 0, 0)
        self._form.setVerticalSpacing(4)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for label, field, tip in (
            (
                "Records &began",
                self.since,
                "From then on every failure is in the file. Each first life then counts too.",
            ),
            ("Records &end", self.end, "Whatever still runs then counts as a suspension of that age."),
            ("End at", self.until, "Later events are excluded. A bare date means 00:00."),
            ("Sa&me event within", self.merge, "Rows of one asset and part that lie this close count as one event."),
            ("Ages b&y", self.clock, "Calendar time between events, or the difference of their meter readings."),
            ("&Unit", self.unit, "The unit of all ages in the results."),
            ("S&plit by", self.by, "Fit each group by itself. In a log, each group of an asset has lives of its own."),
            ("&Dates", self.date_order, "Whether 03/05/2024 is in May or in March."),
            ("Decimal mar&k", self.decimal, "Whether 1,234 is more than a thousand or little more than one."),
            ("Alp&habet", self.encoding, "The file's encoding. Choose another if letters with accents look wrong."),
            ("Hidde&n rows", self.hidden_rows, "Rows that the workbook hides, by hand or by a filter."),
        ):
            self._form.addRow(label, field)
            field.setToolTip(tooltip(tip))
        for name in ("clock", "unit", "by", "date_order", "decimal", "encoding", "hidden_rows"):
            getattr(self, name).chosen.connect(partial(self.chosen.emit, name))
        for edit in (self.until, self.since, self.merge):
            edit.textChanged.connect(self.typed)
        self.end.chosen.connect(self._on_end)
        self._form.addRow(self.all_positions)
        self.all_positions.setToolTip(tooltip("Count the parts that never failed, and so have no row, as running."))
        self.all_positions.clicked.connect(lambda is_on: self.chosen.emit("all_positions", is_on))

    def field(self, option: str) -> QWidget | None:
        return {"since": self.since, "until": self.end, "merge": self.merge, "unit": self.unit, "by": self.by}.get(
            option
        )

    def texts(self) -> dict[str, str]:
        """The fields that are typed, as they stand."""
        until = self.until.text() if self.end.value == _TYPED else self.end.value
        return {"until": until.strip(), "since": self.since.text().strip(), "merge": self.merge.text().strip()}

    def set_texts(self, recipe: Recipe) -> None:
        """For a recipe from elsewhere. What the user is typing is otherwise never touched."""
        is_typed = recipe.until.casefold() not in ("", LAST)
        self.end.offer(value=_TYPED if is_typed else recipe.until.casefold())
        self.blockSignals(True)
        self.until.setText(recipe.until if is_typed else "")
        self.since.setText(recipe.since)
        self.merge.setText(recipe.merge)
        self.blockSignals(False)

    def show_recipe(self, recipe: Recipe, preview: Preview, tables: Sequence[Outline]) -> None:
        headers = list(dict.fromkeys(header for table in tables for header in table.columns))
        roles = {role for named in preview.roles for role in named}
        is_log, has_dates = preview.layout.is_log, bool(roles & {"date", "start"})
        has_span, by_calendar = "since" in preview.layout.options, has_dates and recipe.clock == "calendar"
        self.unit.offer(_units(recipe, preview, by_calendar), recipe.unit)
        self.by.offer(_splits(recipe, preview, headers), recipe.by)
        for name in ("clock", "date_order", "decimal"):
            getattr(self, name).offer(value=getattr(recipe, name))
        page, hidden = next((t.code_page for t in tables if t.code_page), ""), sum(t.hidden_rows for t in tables)
        self.encoding.offer(_pages(page, recipe.encoding), recipe.encoding)
        hiding = [("read", f"Read the {counted(hidden, 'row')}"), ("skip", "Pass them over")]
        self.hidden_rows.offer(hiding, recipe.hidden_rows)
        self.all_positions.setChecked(recipe.all_positions)
        has_parts = is_log and "asset" in roles and (COMPONENT in roles or bool(recipe.labels))
        self.until.setPlaceholderText("year-month-day" if has_dates else "an age")
        self.since.setPlaceholderText("not known; or year-month-day" if has_dates else "an age")
        for field, is_shown in (
            (self.end, has_span or recipe.until),
            (self.until, self.end.value == _TYPED),
            (self.since, has_span or self.since.text()),
            (self.merge, is_log or self.merge.text()),
            (self.clock, (is_log and "meter" in roles) or recipe.clock == "meter"),
            (self.by, self.by.count() > 1),
            (self.all_positions, has_parts or recipe.all_positions),
            (self.date_order, recipe.date_order or (preview.summary and preview.summary.recipe.date_order)),
            (self.decimal, recipe.decimal or (not by_calendar and _has_marks(preview, tables))),
            (self.encoding, page or recipe.encoding),
            (self.hidden_rows, hidden),
        ):
            self._form.setRowVisible(field, bool(is_shown))

    @Slot(str)
    def _on_end(self, end: str) -> None:
        self._form.setRowVisible(self.until, end == _TYPED)
        if end == _TYPED:
            self.until.setFocus()
        self.typed.emit()


def _has_marks(preview: Preview, tables: Sequence[Outline]) -> bool:
    """Whether any number that is used could be read in two ways."""
    columns = (
        table.columns.get(header, ()) for table, roles in zip(tables, preview.roles) for header in roles.values()
    )
    return any(re.search(r"\d[.,]\d{3}\b", cell) for cells in columns for cell in cells)


def _pages(found: str, named: str) -> list[Item]:
    first = "As the text shows" if named or found not in PAGES else f"As it seems: {PAGES[found]}"
    return [("", first), *(({named: named} if named else {}) | PAGES).items()]


def _units(recipe: Recipe, preview: Preview, by_calendar: bool) -> list[Item]:
    units = dict.fromkeys([*(SECONDS if by_calendar else UNITS), *filter(None, [recipe.unit])])
    if by_calendar:
        return [("" if unit == "days" and recipe.unit != unit else unit, unit) for unit in units]
    found = preview.summary.unit if preview.summary and not recipe.unit else ""
    return [("", f"As in the file ({found})" if found else "As in the file"), *((unit, unit) for unit in units)]


def _splits(recipe: Recipe, preview: Preview, headers: Sequence[str]) -> list[Item]:
    role_of = {header: role for named in preview.roles for role, header in named.items()}
    rules = (preview.summary.recipe if preview.summary else recipe).labels
    known = {*role_of.values(), *(role for role in (COMPONENT, "mode") if rules.of(role))}
    splits = {role: ROLE_WORDS[role].title for role in ("asset", COMPONENT, "mode") if role in known}
    if "mode" not in splits and sum(code.meaning == "failure" for code in preview.codes) > 1:
        splits["mode"] = "Failure code"
    splits |= {header: header for header in headers if header not in role_of}
    return [("", "Nothing"), *({recipe.by: recipe.by} | splits if recipe.by else splits).items()]
