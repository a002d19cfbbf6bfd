"""The window's look, light or dark. Its shapes are in resources/style.qss."""

from dataclasses import asdict, dataclass
from functools import cache
from string import Template
from typing import Literal

from PySide6.QtCore import QObject, QSettings, Qt, Signal, Slot
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import QApplication, QWidget

import resources
from engine.charts import Colour, palette

Mode = Literal["system", "light", "dark"]
Tone = Literal["text", "muted", "accent", "ok", "warning", "error"]

MODES: tuple[Mode, ...] = ("system", "light", "dark")
_MODE_SETTING = "view/theme"


@dataclass(frozen=True)
class Colours:
    window: str
    base: str  # of tables, fields and plots
    hover: str
    selection: str
    grid: str
    border: str
    outline: str  # of what can be clicked
    disabled: str
    text: str
    muted: str
    accent: str
    button: str  # dark enough to carry white text
    ok: str
    warning: str
    error: str


LIGHT = Colours(
    window="#f3f5f7",
    base="#ffffff",
    hover="#e9edf2",
    selection="#d8e8fa",
    grid="#e8ebef",
    border="#dce0e6",
    outline="#c2c8d0",
    disabled="#939aa4",
    text="#23282f",
    muted="#59616c",
    accent="#1f6cc2",
    button="#1f6cc2",
    ok="#1a7340",
    warning="#965700",
    error="#bb2a1e",
)
DARK = Colours(
    window="#191c20",
    base="#22262b",
    hover="#2e333a",
    selection="#28425f",
    grid="#30353c",
    border="#353b43",
    outline="#4a515b",
    disabled="#737b86",
    text="#e3e6ea",
    muted="#a2aab5",
    accent="#62a9f0",
    button="#2a72c4",
    ok="#62c78c",
    warning="#eab04e",
    error="#f5857a",
)


class Theme(QObject):
    """Get it from `theme()`, and connect `changed` to a method of whatever paints with its colours."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.dark = False
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system)

    @property
    def colours(self) -> Colours:
        return DARK if self.dark else LIGHT

    @property
    def mode(self) -> Mode:
        stored = QSettings().value(_MODE_SETTING)
        return next((mode for mode in MODES if mode == stored), "system")

    def set_mode(self, mode: Mode) -> None:
        """It is remembered."""
        QSettings().setValue(_MODE_SETTING, mode)
        self.apply()

    def tone(self, tone: Tone) -> QColor:
        return QColor(getattr(self.colours, tone))

    def series(self, place: Colour) -> QColor:
        """The colour of a model, or of any mark of a chart."""
        return QColor(palette.colour(place, self.dark))

    def apply(self) -> None:
        """Dresses the application. Call it once before the first window is made."""
        application, hints, mode = QApplication.instance(), QApplication.styleHints(), self.mode
        assert isinstance(application, QApplication)
        schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
        hints.setColorScheme(schemes.get(mode, Qt.ColorScheme.Unknown))  # for the title bar
        self.dark = schemes.get(mode, hints.colorScheme()) == Qt.ColorScheme.Dark
        if not application.styleSheet():
            application.setStyle("Fusion")
            application.setWindowIcon(icon("bathtub"))
        application.setPalette(_palette(self.colours))
        sheet = Template(resources.path("style.qss").read_text(encoding="utf-8"))
        application.setStyleSheet(sheet.substitute(asdict(self.colours), icons=resources.path("icons").as_posix()))
        self.changed.emit()

    @Slot()
    def _follow_system(self) -> None:
        if self.mode == "system" and self.dark != (QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark):
            self.apply()


@cache
def theme() -> Theme:
    return Theme()


def icon(name: str) -> QIcon:
    return QIcon(str(resources.path("icons", f"{name}.svg")))


def restyle(widget: QWidget, name: str, value: object) -> None:
    """Sets a property that the style sheet knows: `card` on a frame, `primary` on a button, `tone`, `invalid`."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def _palette(colours: Colours) -> QPalette:
    role = QPalette.ColorRole
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText)
    result = QPalette(QColor(colours.base), QColor(colours.window))
    for colour, roles in (
        (colours.text, texts),
        (colours.base, (role.Base, role.Button, role.ToolTipBase)),
        (colours.window, (role.Window, role.AlternateBase)),
        (colours.selection, (role.Highlight,)),
        (colours.accent, (role.Accent, role.Link, role.LinkVisited)),
        (colours.muted, (role.PlaceholderText,)),
        (colours.border, (role.Mid,)),
    ):
        for each in roles:
            result.setColor(each, QColor(colour))
    for each in texts:
        result.setColor(QPalette.ColorGroup.Disabled, each, QColor(colours.disabled))
    return result
