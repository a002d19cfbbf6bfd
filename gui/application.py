"""Starts Qt and shows the window."""

import signal
import sys
from collections.abc import Sequence

from PySide6.QtWidgets import QApplication

import engine
from gui.messages import install_excepthook
from gui.theme import theme
from gui.window import MainWindow


def run_window(files: Sequence[str]) -> int:
    application = QApplication(sys.argv[:1])
    application.setOrganizationName("Bathtub")
    application.setApplicationName("Bathtub")
    application.setApplicationVersion(engine.__version__)
    install_excepthook()
    theme().apply()
    window = MainWindow()
    window.show()
    window.load_the_rest(files)
    signal.signal(signal.SIGINT, lambda *_: window.close())
    return application.exec()
