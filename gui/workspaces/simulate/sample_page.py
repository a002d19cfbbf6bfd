"""One drawn sample: its charts, its lives, and where to send it."""

import math
from functools import partial

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from engine.base import InputError, formatting
from engine.charts import ShownSample, show_sample
from engine.data import LifeData
from engine.simulation import Censoring, Values, sample_source, save_sample
from gui.messages import show_error, tooltip
from gui.plots.chart_grid import ChartGrid
from gui.session.worker import Worker
from gui.widgets.label import Label
from gui.widgets.notes import NotesList
from gui.widgets.result_table import Cell, Column, ResultTable, Row
from gui.widgets.saving import ask_save_path

_CHANNEL = "simulate sample"
_MOST_LISTED = 1000
_LONG = 20_000  # units, whose drawing is worth a progress bar
_COLUMNS = (
    Column("Age", "When the unit failed or was suspended, or the inspections between which it failed."),
    Column("State", "A suspended unit still worked when watching stopped.", numeric=False),
    Column("Units", "How many units this row stands for."),
)


class SamplePage(QWidget):
    sample_ready = Signal(object)  # a Source

    def __init__(self, worker: Worker, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._worker = worker
        self.shown: ShownSample | None = None
        self._name = ""
        self.account = Label(wrap=True)
        self.notes = NotesList()
        self.send_button = QPushButton("Send to the data table")
        self.send_button.setToolTip(tooltip("Fit this sample under Fit, as if it were your own data."))
        self.save_button = QPushButton("Save as CSV…")
        self.charts = ChartGrid(worker, columns=1)
        self.table = ResultTable("Sample", _COLUMNS)
        self.table.setFixedWidth(290)
        self.table_note = Label(tone="muted")
        self.send_button.clicked.connect(self._send)
        self.save_button.clicked.connect(self._save)

        top, body, listing, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(), QVBoxLayout(self)
        top.addWidget(self.account, 1)
        top.addWidget(self.send_button)
        top.addWidget(self.save_button)
        listing.addWidget(self.table)
        listing.addWidget(self.table_note)
        body.addWidget(self.charts, 1)
        body.addLayout(listing)
        layout.setContentsMargins(0, 8, 0, 0)
        layout.addLayout(top)
        layout.addWidget(self.notes)
        layout.addLayout(body, 1)
        self.clear()

    def draw(self, model: str, values: Values, size: int, censoring: Censoring, seed: int, unit: str) -> None:
        self._set_usable(False)  # what is on show no longer matches the fields
        self._worker.submit(
            _CHANNEL,
            [partial(show_sample, model, values, size, censoring, seed, unit)],
            title="Drawing the sample" if size > _LONG else "",
            on_result=lambda _, shown: self._show(shown, censoring, seed),
            on_error=self.refuse,
            on_cancelled=self.clear,
            owner=self,
        )

    def clear(self) -> None:
        self._worker.cancel(_CHANNEL)
        self.shown = None
        self.account.setText("")
        self.notes.set_notes(())
        self.charts.set_charts([None, None])
        self.table.set_rows(())
        self.table_note.hide()
        self._set_usable(False)

    def refuse(self, error: Exception) -> None:
        self.clear()
        if isinstance(error, InputError):
            self.account.setText(str(error))
            self.account.set_tone("error")
        else:
            show_error(error, self)

    def _show(self, shown: ShownSample, censoring: Censoring, seed: int) -> None:
        self.shown, data, name = shown, shown.data, shown.life.model.name
        self._name = f"Simulated {name}, seed {seed}"
        self.account.setText(
            f"{formatting.counted(data.units, 'unit')} from the {name} model: {data.failures:,} failed, "
            f"{data.suspensions:,} suspended ({censoring})."
        )
        self.account.set_tone("text")
        self.notes.set_notes(shown.notes)
        self.charts.set_charts(shown.charts)
        self.table.set_rows(_rows(data))
        self.table_note.setText(f"The first {_MOST_LISTED:,} of {len(data):,} rows")
        self.table_note.setVisible(len(data) > _MOST_LISTED)
        self._set_usable(True)

    def _set_usable(self, usable: bool) -> None:
        self.send_button.setEnabled(usable)
        self.save_button.setEnabled(usable)

    @Slot()
    def _send(self) -> None:
        if self.shown:
            self._worker.submit(
                "send sample",
                [partial(sample_source, self.shown.data, self._name)],
                title="Sending the sample",
                on_result=lambda _, source: self.sample_ready.emit(source),
                owner=self,
            )

    @Slot()
    def _save(self) -> None:
        if (shown := self.shown) and (path := ask_save_path(self, "Save sample", self._name, {"csv": "CSV table"})):
            self._worker.submit(f"save {path}", [partial(save_sample, shown.data, path)], title="Saving the sample")


def _rows(data: LifeData) -> list[Row]:
    columns = (column[:_MOST_LISTED].tolist() for column in (data.lower, data.upper, data.count))
    rows = []
    for index, (lower, upper, count) in enumerate(zip(*columns)):
        age = Cell.of(lower)
        if lower < upper < math.inf:
            age = Cell(f"{formatting.number(lower)} to {formatting.number(upper)}")
        state = Cell("Suspended", tone="muted") if upper == math.inf else Cell("Failed")
        rows.append(Row(index, (age, state, Cell.of(count, 7))))
    return rows
