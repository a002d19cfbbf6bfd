"""Shows the groups that rules make of a log's free text, and lets the user mend them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QHBoxLayout,
    QInputDialog,
    QMenu,
    QPushButton,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from engine.base import InputError, counted, listed, shown, write_atomically
from engine.data import UNASSIGNED, share_text
from engine.reading import (
    COMPONENT,
    LABELLED,
    FreeText,
    Reading,
    Recipe,
    Rules,
    merged,
    with_words,
    without_groups,
    without_words,
)
from gui.dialogs.labels.browser import Browser
from gui.dialogs.labels.editor import Editor
from gui.dialogs.parts import in_tab_order, side_button
from gui.messages import show_error, tooltip
from gui.session.worker import Worker
from gui.widgets.controls import named
from gui.widgets.dialog import open_once
from gui.widgets.label import Label
from gui.widgets.progress import ProgressWidget
from gui.widgets.saving import ask_save_path

_TITLE = "Labels from text"


def edit_labels(parent: QWidget, worker: Worker, reading: Reading, on_done: Callable[[Recipe], object]) -> None:
    """For a reading that has free text. Nothing changes unless the user takes the labels."""
    assert reading.free_text is not None
    dialog = LabelsDialog(worker, reading.free_text, reading.recipe, parent)
    dialog.accepted.connect(lambda: on_done(dialog.recipe))
    open_once(dialog)


class LabelsDialog(QDialog):
    def __init__(self, worker: Worker, free_text: FreeText, recipe: Recipe, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(_TITLE)
        self._free_text, self._recipe = free_text, recipe
        self.editor = Editor(worker, free_text, self)
        self.roles = named("Kind of label", QTabBar(expanding=False, drawBase=False))
        for title in ("&Components", "&Failure modes"):
            self.roles.addTab(title)
        self.summary = Label("Reading the texts…", wrap=True)
        group_tools, word_tools = QWidget(), QWidget()
        self.browser = Browser(group_tools, word_tools)
        self._add_tools(group_tools, word_tools)
        self._lay_out(ProgressWidget(worker))
        self.roles.currentChanged.connect(lambda: self._show("", []))
        self.browser.selection_changed.connect(self._enable)
        self.editor.changed.connect(self._show)
        self.editor.stopped.connect(self._on_stopped)
        self.finished.connect(self.editor.cancel)
        self._enable()
        self.resize(1100, 620)
        self.editor.start(recipe.labels)

    @property
    def role(self) -> str:
        return LABELLED[self.roles.currentIndex()]

    @property
    def recipe(self) -> Recipe:
        """New labels split the lives by component. No split is left on labels that are gone."""
        rules, by = self.editor.rules, self._recipe.by
        if not by and rules.of(COMPONENT) and not self._recipe.labels:
            by = COMPONENT
        elif by in LABELLED and self._recipe.labels.of(by) and not rules.of(by) and by not in self._free_text.given:
            by = ""
        return replace(self._recipe, labels=rules, by=by)

    @Slot()
    def rename(self) -> None:
        groups = self.browser.chosen_groups
        self._ask(f"New name for {shown(groups[0])}:", groups[0], partial(self._merge, "Rename", groups))

    @Slot()
    def merge(self) -> None:
        groups = self.browser.chosen_groups
        question = f"Merge {listed(map(shown, groups), 3)} {'under the name' if groups[1:] else 'into'}:"
        self._ask(question, groups[0] if groups[1:] else "", partial(self._merge, "Merge", groups), offer_groups=True)

    @Slot()
    def remove_groups(self) -> None:
        self._change("Remove", without_groups(self.editor.rules, self.role, self.browser.chosen_groups), UNASSIGNED)

    @Slot()
    def add_word(self) -> None:
        (group,) = self.browser.chosen_groups
        if group == UNASSIGNED:
            self._ask("Word or phrase for a new group:", "", lambda word: self._give("Add a word", [word], word))
        else:
            self._ask(f"Word or phrase for {shown(group)}:", "", lambda word: self._give("Add a word", [word], group))

    @Slot()
    def split(self) -> None:
        words = [own.words for own in self.browser.chosen_words]
        question = f"Give the texts with {listed(map(shown, words), 3)} this group, new or old:"
        self._ask(question, words[0], partial(self._give, "Split", words), offer_groups=True)

    @Slot()
    def remove_words(self) -> None:
        rules = without_words(self.editor.rules, self.role, [own.words for own in self.browser.chosen_words])
        self._change("Remove a word", rules, self.browser.chosen_groups[0])

    @Slot()
    def load_rules(self) -> None:
        if path := QFileDialog.getOpenFileName(self, "Open rules", "", "Rules and recipes (*.json);;All files (*)")[0]:
            self._attempt(lambda: self.editor.change("Open rules", Rules.from_path(path)))

    @Slot()
    def save_rules(self) -> None:
        if path := ask_save_path(self, "Save the rules", "Rules for labels", {"json": "Rules"}):
            self._attempt(partial(write_atomically, path, self.editor.rules.to_json().encode()))

    def _merge(self, text: str, groups: list[str], name: str) -> None:
        self._change(text, merged(self.editor.rules, self.role, groups, name), name)

    def _give(self, text: str, words: list[str], name: str) -> None:
        """Whoever works through the unassigned rows stays with them."""
        is_sorting = self.browser.chosen_groups == [UNASSIGNED] and self.browser.chosen_words
        self._change(text, with_words(self.editor.rules, self.role, words, name), UNASSIGNED if is_sorting else name)

    def _change(self, text: str, rules: Rules, then_show: str) -> None:
        self.editor.change(text, rules, self.role, self.browser.chosen_groups, then_show)

    def _ask(self, question: str, answer: str, then: Callable[[str], object], offer_groups: bool = False) -> None:
        box = QInputDialog(self)
        box.setWindowTitle(_TITLE)
        box.setLabelText(tooltip(question))
        if offer_groups:
            box.setComboBoxEditable(True)
            box.setComboBoxItems(sorted({rule.label for rule in self.editor.rules.of(self.role)}, key=str.casefold))
        box.setTextValue(answer)
        box.textValueSelected.connect(lambda text: self._attempt(partial(then, text)))
        box.resize(420, box.sizeHint().height())
        open_once(box)

    def _attempt(self, action: Callable[[], object]) -> None:
        try:
            action()
        except InputError as error:
            show_error(error, self)

    def _show(self, role: str, groups: list[str]) -> None:
        if (labelled := self.editor.labelled) is None:
            return
        if role:
            self.roles.setCurrentIndex(LABELLED.index(role))
        self.browser.show_role(labelled, self.role, groups)
        (_, unassigned), *found = labelled.groups(self.role)
        total, open_rows = int(self._free_text.counted.sum()), sum(labelled.rows[self.role])
        sentences = [
            f"The file itself gives the {self.role} of {counted(total - open_rows, 'row')}." * (total > open_rows),
            f"The words of {listed(map(shown, self._free_text.headers))} put "
            f"{counted(open_rows - unassigned, 'row')} in "
            f"{counted(sum(rows > 0 for _, rows in found), 'group')}." * bool(open_rows),
            f"{share_text(unassigned / max(total, 1))} of the rows are unassigned." * bool(unassigned),
        ]
        self.summary.setText(" ".join(filter(None, sentences)))

    def _on_stopped(self, error: Exception | None) -> None:
        if error:
            show_error(error, self.parentWidget())
        if self.editor.labelled is None and self.isVisible():
            self.reject()

    @Slot()
    def _enable(self) -> None:
        groups, words = self.browser.chosen_groups, self.browser.chosen_words
        are_named = bool(groups) and UNASSIGNED not in groups
        allowed = {
            "rename": are_named and len(groups) == 1,
            "merge": are_named,
            "remove_groups": are_named,
            "add_word": len(groups) == 1,
            "split": bool(words),
            "remove_words": bool(words) and all(own.is_rule for own in words),
        }
        for name, is_allowed in allowed.items():
            self.tools[name].setEnabled(is_allowed)
        self.tools["split"].setText("&Group these…" if groups == [UNASSIGNED] else "&Split off…")
        for button in (self.use_button, self.rules_button):
            button.setEnabled(self.editor.labelled is not None)

    def _add_tools(self, group_tools: QWidget, word_tools: QWidget) -> None:
        groups, words = self.browser.groups, self.browser.words
        self.tools: dict[str, QPushButton] = {}
        for bar in (group_tools, word_tools):
            QHBoxLayout(bar).setContentsMargins(0, 0, 0, 0)
        for name, view, text, key, tip in (
            ("rename", groups, "Re&name…", "F2", "Give this group another name"),
            ("merge", groups, "&Merge…", "", "Make one group of those selected, or put this one into another"),
            ("remove_groups", groups, "Remo&ve", "Del", "Drop the rule. Its rows go by their other words"),
            ("split", words, "&Split off…", "F2", "Move the selected words to a new group, or to another"),
            ("add_word", words, "&Add a word…", "Ins", "Add a word or a phrase to this group's rule"),
            ("remove_words", words, "R&emove", "Del", "Take the selected words out of the rule"),
        ):
            button = self.tools[name] = side_button(text, f"{tip} ({key})" if key else tip)
            button.clicked.connect(getattr(self, name))
            if layout := (group_tools if view is groups else word_tools).layout():
                layout.addWidget(button)
            action = QAction(text, view, shortcut=QKeySequence(key), shortcutContext=Qt.ShortcutContext.WidgetShortcut)
            action.triggered.connect(button.click)
            view.addAction(action)
        groups.doubleClicked.connect(self.tools["rename"].click)
        words.doubleClicked.connect(self.tools["split"].click)

    def _lay_out(self, progress: ProgressWidget) -> None:
        stack, keys = self.editor.undo_stack, QKeySequence.StandardKey
        self.undo_button, self.redo_button = side_button("Undo"), side_button("Redo")
        for button, key, step, possible in (
            (self.undo_button, keys.Undo, stack.undo, stack.canUndoChanged),
            (self.redo_button, keys.Redo, stack.redo, stack.canRedoChanged),
        ):
            button.setEnabled(False)
            button.setShortcut(QKeySequence(key))
            button.setToolTip(f"{button.text()} the last change to the rules ({QKeySequence(key).toString()})")
            button.clicked.connect(step)
            possible.connect(button.setEnabled)
        self.rules_button = side_button("&Rules", "Save the rules for other files, open some, or start again")
        menu = QMenu(self.rules_button)
        menu.addAction("&Save…", self.save_rules)
        menu.addAction("&Open…", self.load_rules)
        menu.addAction("Suggest &afresh", lambda: self.editor.start(Rules()))
        menu.addAction("&Remove all", lambda: self.editor.change("Remove all", replace(self.editor.rules, rules=())))
        self.rules_button.setMenu(menu)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.use_button = buttons.addButton("&Use these labels", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        foot = QHBoxLayout()
        for widget in (self.undo_button, self.redo_button, self.rules_button):
            foot.addWidget(widget)
        foot.addStretch()
        foot.addWidget(progress)
        foot.addWidget(buttons)
        layout = QVBoxLayout(self)
        layout.addWidget(self.roles)
        layout.addWidget(self.summary)
        layout.addWidget(self.browser, 1)
        layout.addLayout(foot)
        self.use_button.setDefault(True)
        in_tab_order(self.roles, self.browser, self.undo_button, self.redo_button, self.rules_button, buttons)
        self.browser.groups.setFocus()
