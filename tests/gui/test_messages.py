import sys
import threading

from PySide6.QtGui import QTextDocument

from engine.base.errors import InputError
from gui.messages import install_excepthook, log_path, show_error, tooltip


def test_bad_input_is_shown_once_as_it_is_and_not_logged(shown_messages):
    for _ in range(3):
        show_error(InputError("<b>pumps.csv</b> is empty."))
    assert shown_messages() == ["<b>pumps.csv</b> is empty."]
    assert not log_path().exists()


def test_an_error_on_any_thread_is_logged_and_shown(qtbot, monkeypatch, shown_messages):
    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)
    install_excepthook()
    threading.Thread(target=divmod, args=(1, 0)).start()
    qtbot.waitUntil(lambda: bool(shown_messages()))
    assert str(log_path()) in shown_messages()[0]
    assert "ZeroDivisionError" in log_path().read_text("utf-8")


def test_a_tooltip_shows_markup_as_text():
    document = QTextDocument()
    document.setHtml(tooltip("<img src=x> & more\nnext"))
    assert document.toPlainText() == "<img src=x> & more\nnext"
