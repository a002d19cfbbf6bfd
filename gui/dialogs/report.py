"""What a report should say on its first page, and which sections it should have."""

from PySide6.QtCore import QLocale, Slot
from PySide6.QtGui import QImage
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from engine.base import InputError
from engine.project import SECTIONS, ReportOptions
from engine.reading import Source
from engine.reports import FORMATS
from gui.messages import show_error
from gui.widgets.label import Label


class ReportDialog(QDialog):
    def __init__(
        self, options: ReportOptions, usual_title: str, has_studies: bool, group: str, parent: QWidget | None
    ) -> None:
        """`group` is the one in view, if the data are split."""
        super().__init__(parent)
        self.setWindowTitle("Export a report")
        self._logo = options.logo
        self.title = QLineEdit(options.title, placeholderText=usual_title)
        self.plant, self.author = QLineEdit(options.plant), QLineEdit(options.author)
        self.notes = QPlainTextEdit(tabChangesFocus=True, placeholderText="Shown on the first page, under the plot")
        self.notes.setPlainText(options.notes)
        self.logo_button = QPushButton(autoDefault=False)
        self.format, self.paper = QComboBox(), QComboBox()
        for kind, name in FORMATS.items():
            self.format.addItem(f"{name} (.{kind})", kind)
        self.paper.addItem("A4", "a4")
        self.paper.addItem("Letter", "letter")
        in_america = QLocale().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)
        self.paper.setCurrentIndex(options.paper == "letter" or (in_america and options == ReportOptions()))
        self.sections = {key: QCheckBox(text) for key, text in SECTIONS.items()}
        for key, box in self.sections.items():
            box.setChecked(key in options.sections)
        if not has_studies:
            self.sections["studies"].setText(f"{SECTIONS['studies']} (none has been run)")
        self.scope = QComboBox()
        self.scope.addItems([f"Only {group}"[:40], "All groups"] if group else [])
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.export_button = self.buttons.addButton("&Export…", QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out()
        self._show_logo()
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.logo_button.clicked.connect(self._change_logo)

    def options(self) -> ReportOptions:
        return ReportOptions(
            self.title.text().strip(),
            self.plant.text().strip(),
            self.author.text().strip(),
            self.notes.toPlainText(),
            self._logo,
            self.paper.currentData(),
            tuple(key for key, box in self.sections.items() if box.isChecked()),
        )

    def is_for_one_group(self) -> bool:
        return self.scope.currentIndex() == 0

    def kind(self) -> str:
        return str(self.format.currentData())

    def _lay_out(self) -> None:
        first, rest = QFormLayout(), QVBoxLayout()
        first.addRow(Label("First page", bold=True))
        first.addRow("&Title", self.title)
        first.addRow("&Plant", self.plant)
        first.addRow("&Author", self.author)
        first.addRow("&Logo", self.logo_button)
        first.addRow("&Notes", self.notes)
        rest.addWidget(Label("Sections", bold=True))
        for box in self.sections.values():
            rest.addWidget(box)
        rest.addWidget(Label("The conclusion and the warnings are always included.", tone="muted"))
        rest.addStretch()
        file = QFormLayout()
        if self.scope.count():
            file.addRow("&Groups", self.scope)
        file.addRow("&Format", self.format)
        file.addRow("Pape&r", self.paper)
        rest.addLayout(file)
        columns, layout = QHBoxLayout(), QVBoxLayout(self)
        columns.setSpacing(24)
        for side in (first, rest, file):
            side.setSpacing(7)
        columns.addLayout(first, 1)
        columns.addLayout(rest)
        layout.addLayout(columns)
        layout.addWidget(self.buttons)
        self.resize(760, 360)

    def _show_logo(self) -> None:
        self.logo_button.setText("Remove the logo" if self._logo else "Choose a picture…")

    @Slot()
    def _change_logo(self) -> None:
        if self._logo:
            self._logo = None
        elif path := QFileDialog.getOpenFileName(self, "Choose a logo", "", "Pictures (*.png *.jpg *.jpeg *.bmp)")[0]:
            try:
                self._logo = _picture(path)
            except InputError as error:
                show_error(error, self)
        self._show_logo()


def _picture(path: str) -> bytes:
    source = Source.from_path(path)
    if QImage.fromData(source.content).isNull():
        raise InputError(f"{source.name} cannot be read as a picture; use a PNG or JPEG file.")
    return source.content
