"""Fills the window's menus, and keeps their entries enabled only where they apply."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Slot
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QLineEdit, QMenu

from engine.factors import with_lacking_rows
from engine.project import all_examples
from gui.dialogs.help import GuideDialog, about_box
from gui.dialogs.labels.dialog import edit_labels
from gui.dialogs.ledger import LedgerDialog
from gui.frame import WORKSPACES, Frame
from gui.messages import tooltip
from gui.session.document import Document
from gui.session.exporter import Exporter
from gui.session.opener import Opener
from gui.session.recent import recent_files
from gui.session.saving import ProjectFiles
from gui.theme import MODES, theme
from gui.widgets.dialog import open_once
from gui.workspaces.fit.workspace import FitWorkspace

Key = QKeySequence.StandardKey


class Menus(QObject):
    def __init__(
        self,
        window: Frame,
        document: Document,
        opener: Opener,
        files: ProjectFiles,
        exporter: Exporter,
        fit: FitWorkspace,
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._fit = window, document, fit
        self._opener, self._files, self._exporter = opener, files, exporter
        menus = self._window.menus
        self._fill_file(menus["File"])
        self._fill_edit(menus["Edit"])
        self._fill_view(menus["View"])
        self._fill_examples(menus["Examples"])
        self.guide = _add(menus["Help"], "&Guide", self._show_guide, "F1")
        self.about = _add(menus["Help"], "&About Bathtub", lambda: open_once(about_box(self._window)))
        document.project_changed.connect(self._enable)
        self._enable()

    def _fill_file(self, menu: QMenu) -> None:
        opener, files = self._opener, self._files
        self.new = _add(menu, "&New table", opener.new_table, Key.New)
        self.open = _add(menu, "&Open…", opener.browse, Key.Open)
        self.recent = menu.addMenu("Open &recent")
        self.recent.aboutToShow.connect(self._list_recent)
        self.paste = _add(menu, "Open from the clip&board…", opener.paste, "Ctrl+Shift+V")
        menu.addSeparator()
        self.reload = _add(menu, "Re&load", files.reload, "F5")
        self.read_again = _add(menu, "Change &how the file is read…", opener.read_again, "Ctrl+I")
        self.ledger = _add(menu, "&What became of each row…", self._show_ledger, "Ctrl+L")
        menu.addSeparator()
        self.save = _add(menu, "&Save project", files.save, Key.Save)
        self.save_as = _add(menu, "Save project &as…", files.save_as, "Ctrl+Shift+S")
        self.export = _add(menu, "&Export report…", self._exporter.ask, "Ctrl+R")
        menu.addSeparator()
        _add(menu, "&Quit", self._window.close, "Ctrl+Q")
        on_first_screen = QAction(self._window.welcome, shortcut=QKeySequence(Key.Paste))
        on_first_screen.triggered.connect(opener.paste)
        self._window.welcome.addAction(on_first_screen)

    def _fill_edit(self, menu: QMenu) -> None:
        stack = self._document.undo_stack
        self.undo, self.redo = stack.createUndoAction(self, "&Undo"), stack.createRedoAction(self, "&Redo")
        self.undo.setShortcut(Key.Undo)
        self.redo.setShortcuts(list(dict.fromkeys([*QKeySequence.keyBindings(Key.Redo), QKeySequence("Ctrl+Y")])))
        menu.addActions([self.undo, self.redo])
        menu.addSeparator()
        menu.addActions(self._fit.data.edit_actions)
        menu.addSeparator()
        self.labels = _add(menu, "&Label from text…", self._edit_labels, "Ctrl+T")
        self.labels.setStatusTip("Find the components and failure modes in the log's free text")

    def _fill_view(self, menu: QMenu) -> None:
        for index, name in enumerate(WORKSPACES):
            _add(menu, f"&{name}", partial(self._window.turn_to, name), f"Ctrl+{index + 1}")
        menu.addSeparator()
        menu.addMenu(self._fit.plots.menu)
        _add(menu, "Find a &model", self._find_model, Key.Find)
        _add(menu, "&Reset the layout", self._fit.reset_layout)
        menu.addSeparator()
        looks, choices = menu.addMenu("&Theme"), QActionGroup(self)
        for mode in MODES:
            action = _add(looks, f"&{mode.capitalize()}", partial(theme().set_mode, mode))
            action.setCheckable(True)
            action.setChecked(mode == theme().mode)
            choices.addAction(action)

    def _fill_examples(self, menu: QMenu) -> None:
        menu.setToolTipsVisible(True)
        for example in all_examples().values():
            action = _add(menu, example.title, partial(self._opener.start, "example", example.id))
            action.setToolTip(tooltip(f"{example.about}\n{example.credit}"))
            action.setStatusTip(f"{example.about} {example.credit}")

    @Slot()
    def _list_recent(self) -> None:
        self.recent.clear()
        for path in recent_files():
            action = _add(self.recent, path.name.replace("&", "&&"), partial(self._opener.open_paths, [path]))
            action.setStatusTip(str(path))
        if self.recent.isEmpty():
            self.recent.addAction("None yet").setEnabled(False)

    def _show_ledger(self) -> None:
        document = self._document
        if document.reading and document.lives is not None:
            reading = with_lacking_rows(document.reading, document.lives, document.project.settings.factors.headers)
            open_once(LedgerDialog(reading, self._window))

    def _edit_labels(self) -> None:
        if (reading := self._document.reading) and reading.free_text:
            use = partial(self._document.read_by, text="Label from text")
            edit_labels(self._window, self._window.worker, reading, use)

    def _find_model(self) -> None:
        self._window.turn_to("Fit")
        self._fit.find_model()

    def _show_guide(self) -> None:
        (self._window.findChild(GuideDialog) or GuideDialog(self._window)).show()

    @Slot()
    def _enable(self) -> None:
        document = self._document
        for action in (self.save, self.save_as):
            action.setEnabled(document.has_work)
        self.export.setEnabled(document.lives is not None)
        for action in (self.read_again, self.ledger):
            action.setEnabled(document.reading is not None)
        self.labels.setEnabled(bool(document.reading and document.reading.free_text))
        self.reload.setEnabled(self._files.can_reload)


def _add(menu: QMenu, text: str, slot: Callable[[], object], shortcut: Key | str = "") -> QAction:
    action = menu.addAction(text)
    action.setShortcut(QKeySequence(shortcut))
    action.triggered.connect(_finish_typing)
    action.triggered.connect(lambda: slot())  # without the `checked` that Qt would pass
    return action


def _finish_typing() -> None:
    """What is half typed in a field or a cell counts before it is saved or exported."""
    if isinstance(field := QApplication.focusWidget(), QLineEdit) and field.isModified():
        field.clearFocus()
