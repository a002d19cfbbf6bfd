"""The parts of the import dialog, and where each stands."""

from PySide6.QtCore import QSize, Qt, Slot
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHBoxLayout, QProgressBar, QPushButton, QVBoxLayout, QWidget

from gui.dialogs.importing.banner import Banner
from gui.dialogs.importing.codes import CodeList
from gui.dialogs.importing.file_table import FileTable
from gui.dialogs.importing.files import FileBar
from gui.dialogs.importing.filters import FilterList
from gui.dialogs.importing.importer import CHANNEL, Importer
from gui.dialogs.importing.options import Options
from gui.dialogs.importing.outcome import Outcome
from gui.dialogs.parts import column, fill, in_tab_order, side_button, split
from gui.session.worker import Progress, Worker
from gui.widgets.forms import scrolling
from gui.widgets.label import Label
from gui.widgets.progress import show_fraction

_SIZE = QSize(1300, 700)
_SETTINGS_WIDTH, _FILE_HEIGHT = 340, 220


class ImportPage(QDialog):
    def __init__(self, worker: Worker, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import")
        self.importer = Importer(worker, self)
        self.banner, self.offer = Banner(scale=1.1), Banner()
        self.files, self.table = FileBar(self.importer), FileTable()
        self.codes, self.options, self.filters = CodeList(), Options(), FilterList()
        self.outcome = Outcome(worker, self.importer)
        self.load_button = side_button("&Load recipe…", "Read the file with choices that were saved")
        self.save_button = side_button("&Save recipe…", "Keep these choices for the next export, or for the command")
        self.reset_button = side_button("S&tart afresh", "Forget every choice, and guess again")
        self.import_button = QPushButton("&Import", default=True)
        self.cancel_button = side_button("Cancel")
        self.activity, self.progress = Label(tone="muted"), QProgressBar(textVisible=False)
        self.body = QWidget()
        self._lay_out()
        worker.progressed.connect(self.show_progress)
        self.filters.add_button.clicked.connect(self.order_tabs)

    @Slot(object)
    def show_progress(self, progress: Progress | None) -> None:
        own = progress if progress and progress.channel == CHANNEL else None
        self.activity.setText(f"{own.title}…" if own else "")
        self.progress.setVisible(own is not None)
        if own:
            show_fraction(self.progress, own.fraction)

    @Slot()
    def order_tabs(self) -> None:
        """Qt would put the widgets that came with the file after the dialog's last button."""
        panels = (self.offer, self.banner, self.codes, self.options, self.filters, self.files, self.table, self.outcome)
        buttons = (self.import_button, self.cancel_button, self.load_button, self.save_button, self.reset_button)
        in_tab_order(*panels, *buttons)

    def _lay_out(self) -> None:
        """From the outside in, since Qt restyles all that a widget holds each time that it gets a new parent."""
        layout, settings, file = QVBoxLayout(self), column(right=8, spacing=14), column()
        layout.addWidget(self.body, 1)
        choices, results = scrolling(settings), split(Qt.Orientation.Vertical, {file: _FILE_HEIGHT})
        choices.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        choices.setMinimumWidth(_SETTINGS_WIDTH)
        body = QVBoxLayout(self.body)
        body.setContentsMargins(0, 0, 0, 0)
        body.addWidget(self.banner)
        body.addWidget(self.offer)
        body.addWidget(split(Qt.Orientation.Horizontal, {choices: _SETTINGS_WIDTH, results: 940}), 1)
        fill(settings, self.codes, self.options, self.filters, QWidget())
        fill(file, self.files, self.table)
        results.addWidget(self.outcome)
        results.setStretchFactor(0, 0)
        results.setStretchFactor(1, 1)
        results.setSizes([_FILE_HEIGHT, 360])
        buttons = QDialogButtonBox()
        buttons.addButton(self.import_button, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.addButton(self.cancel_button, QDialogButtonBox.ButtonRole.RejectRole)
        footer = QHBoxLayout()
        for widget in (self.load_button, self.save_button, self.reset_button, self.activity, self.progress, buttons):
            footer.addWidget(widget)
        footer.insertStretch(3, 1)
        layout.addLayout(footer)
        self.progress.setFixedSize(160, 6)
        self.progress.hide()
        self.offer.hide()
        self.import_button.setFocus()
        self.resize(_SIZE.boundedTo(self.screen().availableSize() - QSize(40, 60)))
