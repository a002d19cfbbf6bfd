"""From files to lives, with every guess on show and open to change."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QTimer, Slot
from PySide6.QtWidgets import QWidget

from engine.base import Cure, InputError
from engine.data import AS_GOOD_AS_NEW
from engine.project import with_split
from engine.reading import (
    COMPONENT,
    Answer,
    AssetName,
    FreeText,
    OpenFiles,
    Preview,
    Reading,
    Recipe,
    Source,
    Summary,
    with_meaning,
)
from gui.dialogs.importing.assets import AssetsDialog
from gui.dialogs.importing.page import ImportPage
from gui.dialogs.importing.saved_recipes import load_recipe, recall, remember, save_recipe
from gui.dialogs.importing.wording import recipe_in_brief, where_to_give
from gui.dialogs.labels.dialog import LabelsDialog
from gui.messages import show_error
from gui.session.worker import Worker
from gui.theme import Tone
from gui.widgets.dialog import open_once

_TYPING_PAUSE = 500  # milliseconds


class ImportDialog(ImportPage):
    """Use it with `open()`. Once accepted it has `sources` and `reading`."""

    reading: Reading

    def __init__(
        self, worker: Worker, sources: Sequence[Source], recipe: Recipe | None = None, parent: QWidget | None = None
    ) -> None:
        super().__init__(worker, parent)
        self.sources, self._worker = tuple(sources), worker
        self._typing = QTimer(self, singleShot=True, interval=_TYPING_PAUSE)
        self._may_offer = self._may_split = recipe is None
        self._accept_when_read = False
        self._typing_error = ""
        self._connect()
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
        self.sources = self.importer.sources
        self.reading = reading = with_split(reading, reading.recipe.by or self._usual_split())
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

    def _usual_split(self) -> str:
        """Unlike parts, pooled, tell nothing. This split leaves the lives as they are, so it needs no new reading."""
        preview = self.importer.preview
        return COMPONENT if self._may_split and preview and preview.layout.is_log and preview.has(COMPONENT) else ""

    def _with_usual_split(self, recipe: Recipe) -> Recipe:
        return replace(recipe, by=recipe.by or self._usual_split())

    # What the user does

    @Slot(str, str)
    def _choose_role(self, header: str, role: str) -> None:
        if preview := self.importer.preview:
            self._use(preview.with_role(self.importer.recipe, self.files.current, header, role))

    @Slot(str, str)
    def _choose_meaning(self, code: str, meaning: str) -> None:
        if found := self.importer.preview:
            self._use(with_meaning(self.importer.recipe, found.layout, found.code_header, found.codes, [code], meaning))

    @Slot(str, object)
    def _choose_option(self, name: str, value: object) -> None:
        change: dict[str, Any] = {name: value}
        self._may_split &= name != "by"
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
        self.import_button.setFocus()  # the button that was pressed is about to go

    @Slot(Recipe)
    def _restart(self, recipe: Recipe) -> None:
        self._may_offer = True
        self._adopt(recipe)

    @Slot(object)
    def _cure(self, cure: Cure) -> None:
        """One that needs a value leads to where it is given. New labels split the lives, as in their editor."""
        if cure.blank:
            field = self.options.field(cure.option) or next(iter(self.codes.meanings.values()), self.table)
            (self.table if cure.option == "column" else field).setFocus()
            self.banner.detail.setText(where_to_give([cure]))
        else:
            recipe = self.importer.recipe.cured(cure)
            self._adopt(replace(recipe, by=recipe.by or COMPONENT) if cure.option == "labels" else recipe)

    @Slot()
    def _load(self) -> None:
        if recipe := load_recipe(self):
            self._adopt(recipe)

    @Slot()
    def _save(self) -> None:
        if summary := self._summary():
            save_recipe(self, self._with_usual_split(summary.recipe), self.importer.sources[0].name)

    def _edit_assets(self, names: list[AssetName]) -> None:
        if preview := self.importer.preview:
            roles = preview.roles_by_header(self.files.current)
            headers = sorted(
                (h for h in roles if roles[h] == "asset"), key=preview.shared[self.files.current].__contains__
            )
            spare = [header for header in self.importer.tables[self.files.current].columns if header not in roles]
            self._open(AssetsDialog(names, self.importer.recipe, headers, spare, self))

    def _edit_labels(self, found: tuple[FreeText, Recipe] | None) -> None:
        if found:
            self._open(LabelsDialog(self._worker, *found, self))

    def _open(self, editor: AssetsDialog | LabelsDialog) -> None:
        editor.accepted.connect(lambda: self._use(editor.recipe))
        open_once(editor)

    # What the worker brings

    @Slot()
    def _show_busy(self) -> None:
        self.body.setEnabled(not self.importer.is_splitting)
        self._update_buttons()

    @Slot()
    def _show_tables(self) -> None:
        self.files.show_tables()
        self.filters.set_tables(self.importer.tables)
        self._show_typed(self.importer.recipe)
        self._show_file()

    def _show_typed(self, recipe: Recipe) -> None:
        self.options.set_texts(recipe)
        self.filters.set_rules(recipe.filters)

    @Slot()
    def _show_file(self) -> None:
        tables, preview, file = self.importer.tables, self.importer.preview, self.files.current
        self.files.show_current()
        self.table.show_table(tables[file])
        if preview:
            self.table.show_roles(preview.layout, preview.roles_by_header(file))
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
        self.codes.show_codes(preview)
        self.options.show_recipe(self._with_usual_split(self.importer.recipe), preview, self.importer.tables)
        self.outcome.assets_button.setVisible(preview.layout.is_log and preview.has("asset"))
        self.outcome.show_summary(self._summary())
        self._say_how_it_stands(preview)
        self._offer_last_recipe(preview)
        self.show_progress(None)
        self.order_tabs()
        if self.focusWidget() is self.import_button and preview.summary is None:  # or the focus would fall to Cancel
            first = next(iter([*self.banner.buttons, *self.codes.meanings.values()]), self.table)
            first.show()  # a new widget is hidden until the next layout, and takes no focus till then
            first.setFocus()
        self._update_buttons()
        if self._accept_when_read:
            self.accept()

    def _say_how_it_stands(self, preview: Preview) -> None:
        if self._typing_error:
            self.banner.say(self._typing_error, "error")
        elif preview.summary is None:
            tone: Tone = "warning" if preview.is_question else "error"
            self.banner.say(
                preview.obstacle, tone, preview.answers, where_to_give(preview.blanks, bool(preview.answers))
            )
        else:
            assumption = f" {AS_GOOD_AS_NEW}" if preview.layout.is_log else ""
            self.banner.say(preview.summary.read_back, detail=f"Read as {preview.layout.title}.{assumption}")

    def _offer_last_recipe(self, preview: Preview) -> None:
        last = recall(self.importer.headers) if self._may_offer else None
        self._may_offer = False
        if last and not (preview.summary and self._with_usual_split(preview.summary.recipe) == last):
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

    def _connect(self) -> None:
        look = self.importer.look
        for signal, slot in (
            (self.importer.began, self._show_busy),
            (self.importer.tables_read, self._show_tables),
            (self.importer.previewed, self._show_preview),
            (self.importer.failed, self._show_failure),
            (self.importer.cancelled, self.reject),
            (self.banner.chosen, self._adopt),
            (self.offer.chosen, self._adopt),
            (self.outcome.cured, self._cure),
            (self.outcome.assets_button.clicked, lambda: look(self._edit_assets, OpenFiles.assets)),
            (self.outcome.labels_button.clicked, lambda: look(self._edit_labels, OpenFiles.free_text)),
            (self.files.tabs.currentChanged, self._show_file),
            (self.files.restarted, self._restart),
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
