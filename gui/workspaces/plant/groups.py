"""The table of actions: every group's figures, finding and plan, with its costs typed in the row."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QModelIndex, Qt, Signal, Slot
from PySide6.QtGui import QAction

from engine.analysis import Entry, Site
from engine.base import InputError, number
from engine.reports import SiteColumn, costs_text, site_columns
from gui.messages import show_error
from gui.session.analyst import Analyst
from gui.session.worker import Worker
from gui.theme import Tone
from gui.widgets.number_field import parse_number
from gui.widgets.report_table import cell_of
from gui.widgets.result_table import Cell, Column, ResultTable, Row

_HOW_TO_TYPE = "Double-click, or press F2, and type the two costs as 800 / 5000."
_TREND_TONES: dict[str | None, Tone] = {"rising": "error", "falling": "ok"}
_WORTH_PLANNING = ("wear-out", "bathtub", "ageing")
_Made = dict[str, tuple[Entry, Row]]


class GroupsTable(ResultTable):
    opened = Signal(str)
    orders_wanted = Signal(str)
    deselected = Signal()

    def __init__(self, analyst: Analyst, worker: Worker) -> None:
        super().__init__("Actions")
        self._analyst, self._worker = analyst, worker
        self._site: Site | None = None
        self._keys: list[str] = []
        self._made: _Made = {}
        self.setEditTriggers(self.EditTrigger.DoubleClicked | self.EditTrigger.EditKeyPressed)
        for text, key, slot in (
            ("Open in Fit", "Return", self.open_selected),
            ("Show its orders", "Space", self._ask_for_orders),
            ("Type its costs", "F2", self.type_costs),
            ("Select none", "Esc", self.deselected.emit),
        ):
            action = QAction(text, self, shortcutContext=Qt.ShortcutContext.WidgetShortcut)
            action.setShortcut(key)
            action.triggered.connect(slot)
            self.addAction(action)
        self.doubleClicked.connect(self._on_double_click)
        self.edited.connect(self._set_costs)

    def with_suggestions(self) -> Iterator[Entry]:
        """The groups that have no costs yet, and for which the log suggests both."""
        entries = self._site.entries if self._site else ()
        return (each for each in entries if _suggestion(each) and each.is_named and not each.costs)

    def show_site(self, site: Site | None) -> None:
        self._site = site
        if site is None:
            self._worker.cancel("plant/rows")
            self._show(({}, {}))
        else:
            self._worker.follow("plant/rows", partial(_rows, site, self._keys, self._made), self._show)

    @Slot()
    def open_selected(self) -> None:
        """The Enter that closes an editor reaches the table too."""
        if isinstance(name := self.selected_key, str) and self.state() != self.State.EditingState:
            self.opened.emit(name)

    @Slot()
    def type_costs(self) -> None:
        if "costs" in self._keys and self.currentIndex().isValid():
            self.edit(self.currentIndex().siblingAtColumn(self._keys.index("costs")))

    @Slot()
    def take_suggestions(self) -> None:
        self._change_costs("Use the log's costs", [(each, _suggestion(each)) for each in self.with_suggestions()])

    def _show(self, found: tuple[dict[str, SiteColumn], _Made]) -> None:
        columns, self._made = found
        self._keys = list(columns)
        headings = [Column(each.title, each.meaning, each.numeric) for each in columns.values()]
        self.set_rows([row for _, row in self._made.values()], headings)
        self.draw_sparks(self._keys.index("trend") if columns else None)

    @Slot()
    def _ask_for_orders(self) -> None:
        if isinstance(name := self.selected_key, str):
            self.orders_wanted.emit(name)

    @Slot(QModelIndex)
    def _on_double_click(self, index: QModelIndex) -> None:
        if not index.flags() & Qt.ItemFlag.ItemIsEditable:
            self.open_selected()

    @Slot(object, int, str)
    def _set_costs(self, name: str, _: int, text: str) -> None:
        if entry := self._site and self._site.entry(name):
            try:
                self._change_costs("Change costs", [(entry, _parsed_costs(text))])
            except InputError as error:
                show_error(error, self)

    def _change_costs(self, text: str, costs: Sequence[tuple[Entry, tuple[float, float] | None]]) -> None:
        if analysis := self._analyst.analysis:
            questions = analysis.settings.questions
            for entry, pair in costs:
                questions = questions.with_costs(entry.group.name if entry.group else entry.name, pair)
            self._analyst.change_settings(text, questions=questions)


def _suggestion(entry: Entry) -> tuple[float, float] | None:
    return entry.suggested.pair if entry.suggested and entry.group else None


def _parsed_costs(text: str) -> tuple[float, float] | None:
    """Nothing at all brings back the default."""
    parts = re.split(r"\s*[/;]\s*|,\s+", text) if text else []
    if len(parts) not in (0, 2) or "" in parts:
        raise InputError("Type two costs, as in 800 / 5000: that of a planned job, and that of a failure.")
    return (parse_number(parts[0]), parse_number(parts[1])) if parts else None


def _rows(site: Site, old_keys: list[str], made: _Made) -> tuple[dict[str, SiteColumn], _Made]:
    """Of a thousand rows, only the few whose findings have come are made again."""
    columns = site_columns(site)

    def row(entry: Entry) -> tuple[Entry, Row]:
        old = made.get(entry.name) if list(columns) == old_keys else None
        if old and old[0].record is entry.record and old[0].group is entry.group:
            return old
        return entry, Row(
            entry.name, [_dressed(key, cell_of(each.cell(entry)), entry) for key, each in columns.items()]
        )

    return columns, {entry.name: row(entry) for entry in site.entries}


def _dressed(key: str, cell: Cell, entry: Entry) -> Cell:
    finding, plan = entry.finding, entry.plan
    match key:
        case "name" if entry.is_bad_actor:
            tip = f"{cell.text} is a bad actor: it fails more often than the fleet, beyond chance."
            return Cell(f"▲ {cell.text}", cell.text, tip, tone="error", bold=True)
        case "name":
            return replace(cell, tone="text" if entry.is_named else "muted", bold=entry.is_named)
        case "trend":
            tone = _TREND_TONES.get(entry.record.trend, "muted")
            return Cell(" " * 16, cell.text, f"Trend: {cell.text}", tone=tone, spark=entry.record.rates)
        case "finding" if finding:
            return replace(cell, tooltip=finding.headline, tone="text" if finding.sure else "muted")
        case "finding":
            return replace(cell, tone="muted")
        case "costs" if entry.group:
            return _costs_cell(cell, entry)
        case "plan" if plan:
            return replace(cell, tooltip=plan.sentence, tone="muted" if plan.action == "run" else "text")
        case "plan" if finding and finding.sure and finding.pattern in _WORTH_PLANNING and not entry.costs:
            return Cell("Needs costs", "", _HOW_TO_TYPE, tone="warning")
        case "saving" if plan and entry.saving:
            return replace(cell, tooltip=plan.sentence, tone="ok", bold=True)
    return cell


def _costs_cell(cell: Cell, entry: Entry) -> Cell:
    if entry.costs:
        return replace(cell, tooltip=_HOW_TO_TYPE, typed=_typed(*entry.costs))
    if hint := entry.suggested:
        tip = f"Suggested, and not yet used. {hint.basis} {_HOW_TO_TYPE}"
        shown = f"≈ {costs_text(*hint.pair)}" if hint.pair else f"Type it… / ≈ {number(hint.failure, 7)}"
        return Cell(shown, "", tip, tone="muted", typed=_typed(hint.planned, hint.failure))
    return Cell("Type them…", "", _HOW_TO_TYPE, tone="muted", typed="")


def _typed(planned: float | None, failure: float) -> str:
    return f"{'' if planned is None else format(planned, '.12g')} / {failure:.12g}".strip()
