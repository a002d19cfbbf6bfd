"""The offline guide, and the About box."""

import platform

from PySide6.QtCore import Qt, qVersion
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QMessageBox, QTextBrowser, QVBoxLayout, QWidget

import engine
import resources
from gui.messages import log_path
from gui.theme import icon


class GuideDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Bathtub guide")
        self.text = QTextBrowser(openLinks=False)
        self.text.document().setDocumentMargin(18)
        self.text.setMarkdown(resources.path("guide.md").read_text(encoding="utf-8"))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(self.text)
        layout.addWidget(buttons)
        self.resize(760, min(720, parent.height() - 40))


def about_box(parent: QWidget) -> QMessageBox:
    box = QMessageBox(parent)
    box.setWindowTitle("About Bathtub")
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setIconPixmap(icon("bathtub").pixmap(64, 64))
    box.setText(
        f"Bathtub {engine.__version__}\n\n"
        "From a plant's failure log to a lifetime fit, a decision and a report.\n\n"
        "Your data stay on this computer, unless you name a cluster.\n\n"
        f"Python {platform.python_version()}, Qt {qVersion()}\nErrors are logged in {log_path()}"
    )
    return box
