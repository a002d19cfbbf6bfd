"""From files to lives, with every guess on show and open to change."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSize, Qt, QTimer, Slot
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHBoxLayout, QProgressBar, QPushButton, QVBoxLayout, QWidget

from engine.base import InputError
from engine.data import AS_GOOD_AS_NEW
from engine.reading import (
    Answer,
    OpenFiles,
    Preview,
    Reading,
    Recipe,
    Source,
    Summary,
    with_meaning,
    with_role,
    within,
)
from gui.dialogs.importing.banner import Banner
from gui.dialogs.importing.codes import CodeList
from gui.dialogs.importing.file_table import FileTable
from gui.dialogs.importing.files import FileBar
from gui.dialogs.importing.filters import FilterList
from gui.dialogs.importing.importer import CHANNEL, Importer
from gui.dialogs.importing.options import Options
from gui.dialogs.importing.outcome import Outcome
from gui.dialogs.importing.saved_recipes import load_recipe, recall, remember, save_recipe
from gui.dialogs.importing.wording import recipe_in_brief
from gui.dialogs.parts import column, fill, in_tab_order, side_button, split
from gui.messages import show_error
from gui.session.worker import Progress, Worker
from gui.widgets.forms import scrolling
from gui.widgets.label import Label
from gui.widgets.progress import show_fraction

_SIZE = QSize(1240, 700)
_TYPING_PAUSE = 500  # milliseconds


class ImportDialog(QDialog):
    """Use it with `open()`. Once accepted it has `sources` and `reading`."""

    reading: Reading

    def __init__(
        self, worker: Worker, sources: Sequence[Source], recipe: Recipe | None = None, parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import")
        self.sources = tuple(sources)
        self.importer = Importer(worker, self)
        self.banner, self.offer = Banner(), Banner()
        self.files, self.table = FileBar(), FileTable()
        self.codes, self.options, self.filters = CodeList(), Options(), FilterList()
        self.outcome = Outcome(worker, self.importer)
        self.load_button = side_button("&Load recipe…", "Read the file with choices that were saved")
        self.save_button = side_button(
            "&Save recipe…", "Keep these choices for next month's export, or for the command"
        )
        self.reset_button = side_button("S&tart afresh", "Forget every choice, and guess again")
        self.import_button = QPushButton("&Import", default=True)
        self.cancel_button = side_button("Cancel")
        self.activity, self.progress = Label(tone="muted"), QProgressBar(textVisible=False)
        self._body = QWidget()
        self._typing = QTimer(self, singleShot=True, interval=_TYPING_PAUSE)
        self._may_offer = recipe is None
        self._accept_when_read = False
        self._typing_error = ""
        self._lay_out()
        self._connect(worker)
        self.banner.say("Reading the file…", "muted")
        self.importer.open(self.sources, recipe or Recipe())

    @Slot()
    def accept(self) -> None:
        """Waits for the lives of the choices as they now stand."""
        if self._typing.isActive():
            self._use(self.importer.recipe)
        self._accept_when_read = self.importer.is_busy
        if not self._accept_when_read and self._summary():
            self.importer.fetch_reading(self._finish)

    def _finish(self, reading: Reading) -> None:
        self.sources, self.reading = self.importer.sources, reading
        if all(table.has_headers for table in self.importer.tables):
            remember(reading.recipe)
        super().accept()

    def done(self, result: int) -> None:
        self._typing.stop()
        self.importer.blockSignals(True)
        self.importer.stop()
        super().done(result)

    def _summary(self) -> Summary | None:
        preview = self.importer.preview
        return preview.summary if preview and not self._typing_error else None

    # What the user does

    @Slot(str, str)
    def _choose_role(self, header: str, role: str) -> None:
        if preview := self.importer.preview:
            self._use(with_role(self.importer.recipe, preview.roles, self.files.current, header, role))

    @Slot(str, str)
    def _choose_meaning(self, code: str, meaning: str) -> None:
        if found := self.importer.preview:
            self._use(with_meaning(self.importer.recipe, found.layout, found.code_header, found.codes, [code], meaning))

    @Slot(str, str)
    def _choose_option(self, name: str, value: str) -> None:
        change: dict[str, Any] = {name: value}
        self._use(replace(self.importer.recipe, **change))

    @Slot()
    def _wait_for_typing(self) -> None:
        self._typing.start()
        self.import_button.setEnabled(True)

    def _use(self, recipe: Recipe) -> None:
        """With the fields that are typed as they now stand."""
        self._typing.stop()
        typed: dict[str, Any] = self.options.texts()
        try:
            recipe, self._typing_error = replace(recipe, filters=self.filters.rules, **typed), ""
        except InputError as error:
            self._typing_error = error.text
        self.importer.use(recipe)

    @Slot(Recipe)
    def _adopt(self, recipe: Recipe) -> None:
        """A whole recipe, in place of every choice so far."""
        self._typing.stop()
        self._typing_error = ""
        self.offer.hide()
        self._show_typed(recipe)
        self.importer.use(recipe)

    @Slot(str)
    def _choose_sheet(self, sheet: str) -> None:
        self._may_offer = True
        self._adopt(Recipe(sheet=sheet))

    @Slot()
    def _load(self) -> None:
        if recipe := load_recipe(self):
            self._adopt(recipe)

    @Slot()
    def _save(self) -> None:
        if summary := self._summary():
            save_recipe(self, summary.recipe, self.importer.sources[0].name)

    @Slot(list, bool)
    def add_files(self, paths: Sequence[str], renewals: bool = False) -> None:
        try:
            added = [Source.from_path(path, renewals) for path in paths]
        except InputError as error:
            show_error(error, self)
        else:
            self.importer.open([*self.importer.sources, *added], self.importer.recipe)

    @Slot(int)
    def _remove_file(self, file: int) -> None:
        sources, tables = list(self.importer.sources), list(self.importer.tables)
        del sources[file], tables[file]
        self.importer.open(sources, within(self.importer.recipe, (h for table in tables for h in table.columns)))

    @Slot(int, bool)
    def _mark_renewals(self, file: int, renewals: bool) -> None:
        sources = list(self.importer.sources)
        sources[file] = replace(sources[file], renewals=renewals)
        self.importer.open(sources, self.importer.recipe)

    # What the worker brings

    @Slot()
    def _show_busy(self) -> None:
        self._body.setEnabled(not self.importer.is_splitting)
        self._update_buttons()

    @Slot(object)
    def _show_progress(self, progress: Progress | None) -> None:
        own = progress if progress and progress.channel == CHANNEL else None
        self.activity.setText(f"{own.title}…" if own else "")
        self.progress.setVisible(own is not None)
        if own:
            show_fraction(self.progress, own.fraction)

    @Slot()
    def _show_tables(self) -> None:
        self.files.show_sources(self.importer.sources)
        self.filters.set_tables(self.importer.tables)
        self._show_typed(self.importer.recipe)
        self._show_file()

    def _show_typed(self, recipe: Recipe) -> None:
        self.options.set_texts(recipe)
        self.filters.set_rules(recipe.filters)

    @Slot()
    def _show_file(self) -> None:
        tables, preview, file = self.importer.tables, self.importer.preview, self.files.current
        self.files.show_table(tables[file])
        self.table.show_table(tables[file])
        if preview:
            self.table.show_roles(preview.layout, preview.roles[file])
        self._fetch_rows()

    @Slot()
    def _fetch_rows(self) -> None:
        show = partial(self.table.show_rows, self.importer.tables[self.files.current])
        self.importer.look(show, OpenFiles.rows, self.files.current, self.table.wanted_rows)

    @Slot()
    def _show_preview(self) -> None:
        preview = self.importer.preview
        assert preview is not None
        self._show_file()
        self.codes.show_codes(preview.layout, preview.code_header, preview.codes)
        self.options.show_recipe(self.importer.recipe, preview, self.importer.headers)
        self.outcome.remedies.offer(preview.remedies)
        self.outcome.show_summary(self._summary())
        self._say_how_it_stands(preview)
        self._offer_last_recipe(preview)
        self._show_progress(None)
        self._order_tabs()
        if self.focusWidget() is self.import_button and preview.summary is None:  # or the focus would fall to Cancel
            first = next(iter([*self.banner.buttons, *self.codes.meanings.values()]), self.table)
            first.show()  # a new widget is hidden until the next layout, and takes no focus till then
            first.setFocus()
        self._update_buttons()
        if self._accept_when_read:
            self.accept()

    def _say_how_it_stands(self, preview: Preview) -> None:
        if self._typing_error or preview.summary is None:
            is_question = preview.is_question and not self._typing_error
            answers = preview.answers if is_question else ()
            self.banner.say(self._typing_error or preview.obstacle, "warning" if is_question else "error", answers)
        else:
            assumption = f" {AS_GOOD_AS_NEW}" if preview.layout.is_log else ""
            self.banner.say(f"Read as {preview.layout.title}.{assumption}")

    def _offer_last_recipe(self, preview: Preview) -> None:
        last = recall(self.importer.headers) if self._may_offer else None
        self._may_offer = False
        if last and not (preview.summary and preview.summary.recipe == last):
            text = f"You have read a file with these headers before, with {recipe_in_brief(last)}."
            self.offer.say(text, answers=[Answer("Use those choices", last)])
            self.offer.show()

    @Slot(object)
    def _show_failure(self, error: Exception) -> None:
        self._accept_when_read = False
        if not self.importer.tables:
            self.reject()
            show_error(error, self.parentWidget())
            return
        show_error(error, self)
        if not self.importer.is_busy:
            self.banner.say("These choices could not be applied. Start afresh, or load a recipe.", "error")
            self.outcome.show_summary(None)
            self._update_buttons()

    def _update_buttons(self) -> None:
        is_busy, has_lives = self.importer.is_busy, self._summary() is not None
        self.import_button.setEnabled(is_busy or has_lives)
        self.import_button.setDefault(True)
        self.save_button.setEnabled(has_lives and not is_busy)
        for button in (self.load_button, self.reset_button):
            button.setEnabled(not self.importer.is_splitting)

    @Slot()
    def _order_tabs(self) -> None:
        """Qt would put the widgets that came with the file after the dialog's last button."""
        panels = (self.offer, self.banner, self.codes, self.options, self.filters, self.files, self.table, self.outcome)
        in_tab_order(
            *panels, self.import_button, self.cancel_button, self.load_button, self.save_button, self.reset_button
        )

    def _connect(self, worker: Worker) -> None:
        for signal, slot in (
            (worker.progressed, self._show_progress),
            (self.importer.began, self._show_busy),
            (self.importer.tables_read, self._show_tables),
            (self.importer.previewed, self._show_preview),
            (self.importer.failed, self._show_failure),
            (self.importer.cancelled, self.reject),
            (self.banner.answers.chosen, self._adopt),
            (self.offer.answers.chosen, self._adopt),
            (self.outcome.remedies.chosen, self._adopt),
            (self.filters.add_button.clicked, self._order_tabs),
            (self.files.tabs.currentChanged, self._show_file),
            (self.files.sheet.chosen, self._choose_sheet),
            (self.files.added, self.add_files),
            (self.files.removed, self._remove_file),
            (self.files.marked, self._mark_renewals),
            (self.table.verticalScrollBar().valueChanged, self._fetch_rows),
            (self.table.role_chosen, self._choose_role),
            (self.codes.meaning_chosen, self._choose_meaning),
            (self.options.chosen, self._choose_option),
            (self.options.typed, self._wait_for_typing),
            (self.filters.changed, self._wait_for_typing),
            (self._typing.timeout, lambda: self._use(self.importer.recipe)),
            (self.load_button.clicked, self._load),
            (self.save_button.clicked, self._save),
            (self.reset_button.clicked, lambda: self._adopt(Recipe(sheet=self.importer.recipe.sheet))),
            (self.import_button.clicked, self.accept),
            (self.cancel_button.clicked, self.reject),
        ):
            signal.connect(slot)

    def _lay_out(self) -> None:
        """From the outside in, since Qt restyles all that a widget holds each time that it gets a new parent."""
        layout, settings, file = QVBoxLayout(self), column(right=8, spacing=14), column()
        layout.addWidget(self._body, 1)
        choices, results = scrolling(settings), split(Qt.Orientation.Vertical, {file: 270})
        choices.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        choices.setMinimumWidth(340)
        body = QVBoxLayout(self._body)
        body.setContentsMargins(0, 0, 0, 0)
        body.addWidget(self.offer)
        body.addWidget(self.banner)
        body.addWidget(split(Qt.Orientation.Horizontal, {choices: 340, results: 880}), 1)
        fill(settings, self.codes, self.options, self.filters, QWidget())
        fill(file, self.files, self.table)
        results.addWidget(self.outcome)
        results.setStretchFactor(0, 0)
        results.setStretchFactor(1, 1)
        results.setSizes([270, 340])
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
