"""The ranking of a log's repair processes."""

from dataclasses import replace

from PySide6.QtCore import Signal, Slot

from engine.analysis import PROCESS, Findings
from engine.reports import PROCESS_MEANINGS, process_status_meaning, process_table, ranked_processes
from gui.session.analyst import Analyst
from gui.widgets.report_table import columns_of, rows_of
from gui.widgets.result_table import ResultTable, Row

_COLUMNS = (0, 1, 2, 3, 7)  # the parameters stand beside the table


class Processes(ResultTable):
    """Which process is looked at concerns only this workspace: the life model that Decide asks stays as it is."""

    viewed = Signal()

    def __init__(self, analyst: Analyst) -> None:
        super().__init__("Repair processes")
        self._analyst = analyst
        self._finding: object = None
        self.selected.connect(self.viewed)
        analyst.changed.connect(self._show)

    def looking_at(self, findings: Findings) -> Findings:
        """With the process of the selected row as the one to show."""
        return replace(findings, selected=f"{PROCESS}{self.selected_key}")

    @Slot()
    def _show(self) -> None:
        findings = self._analyst.findings
        if (finding := findings and findings.finding) is self._finding:
            return
        self._finding = finding
        if not (findings and findings.process and (table := process_table(findings))):
            self.set_rows(())
            return
        table = table.of_columns(_COLUMNS)
        ranked, rows = ranked_processes(findings), []
        for place, (found, row) in enumerate(zip(ranked, rows_of(table, [each.scheme.id for each in ranked]))):
            name, status, *rest = row.cells
            name = replace(name, tooltip=f"{name.text}. {found.scheme.meaning}")
            if place in table.highlighted:
                name = replace(name, text=f"{name.text} ★", value=name.text, bold=True)
            status = replace(status, tone="ok" if status.text == "OK" else "muted")
            rows.append(Row(row.key, [name, replace(status, tooltip=process_status_meaning(found)), *rest]))
        self.set_rows(rows, columns_of(table, [PROCESS_MEANINGS[place] for place in _COLUMNS]))
        self.select(findings.process.scheme.id)
