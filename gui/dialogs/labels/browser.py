"""One role's groups, the words of the chosen group, and the texts of the chosen words, side by side."""

from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtWidgets import QVBoxLayout, QWidget

from engine.data import UNASSIGNED
from engine.reading import Cluster, Labelled, clusters, place_of
from gui.dialogs.labels.lists import CountedList, Line
from gui.dialogs.parts import column, split

_UNASSIGNED_TIP = "The rows that no rule matches. Their commonest words are beside them: give those a group."
_RULE_TIP = "A word of this group's rule."
_OTHER_TIP = "Not a rule yet. It can have a group of its own, or go to another."


class Browser(QWidget):
    """`group_tools` and `word_tools` stand under their lists."""

    selection_changed = Signal()

    def __init__(self, group_tools: QWidget, word_tools: QWidget) -> None:
        super().__init__()
        self.groups, self.words, self.texts = CountedList("Groups"), CountedList("Words"), CountedList("Texts")
        self.texts.setSelectionMode(CountedList.SelectionMode.SingleSelection)
        self.groups.chosen.connect(self._show_words)
        self.words.chosen.connect(self._show_texts)
        self._labelled: Labelled | None = None
        self._role = ""
        self._clusters: list[Cluster] = []
        panes = {_pane(self.groups, group_tools): 290, _pane(self.words, word_tools): 330, column(self.texts): 460}
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(split(Qt.Orientation.Horizontal, panes))

    @property
    def chosen_groups(self) -> list[str]:
        return [self.groups.line(row).text for row in self.groups.selection]

    @property
    def chosen_words(self) -> list[Cluster]:
        return [self._clusters[row] for row in self.words.selection]

    def show_role(self, labelled: Labelled, role: str, selected: list[str]) -> None:
        """Where none of the `selected` groups is left, the unassigned rows are shown."""
        self._labelled, self._role = labelled, role
        lines = [
            Line(label, rows, "warning" if rows else "muted", _UNASSIGNED_TIP)
            if label == UNASSIGNED
            else Line(label, rows, "text" if rows else "muted")
            for label, rows in labelled.groups(role)
        ]
        left = [line.text for line in lines if line.text in selected]
        self.groups.show_list(role.capitalize(), lines, left or [UNASSIGNED])
        self._show_words()

    @Slot()
    def _show_words(self) -> None:
        groups = self.chosen_groups
        self._clusters = clusters(self._labelled, self._role, groups[0]) if self._labelled and len(groups) == 1 else []
        is_unassigned = groups == [UNASSIGNED]
        lines = [
            Line(own.words, own.rows, "text" if own.rows and own.is_rule != is_unassigned else "muted")._replace(
                tip=_RULE_TIP if own.is_rule else _OTHER_TIP
            )
            for own in self._clusters
        ]
        self.words.show_list("Commonest words" if is_unassigned else "Its words, then longer names", lines)
        self._show_texts()

    @Slot()
    def _show_texts(self) -> None:
        labelled, role, chosen = self._labelled, self._role, self.chosen_words
        if labelled is None:
            return
        words_in = {text: own.words for own in chosen for text in own.texts}
        texts = list(words_in) if chosen else [t for own in self.chosen_groups for t in labelled.texts_of(role, own)]

        def line(row: int) -> Line:
            text = texts[row]
            written, rows = labelled.corpus.texts[text], labelled.rows[role][text]
            marked = place_of(words_in[text], labelled, text) if chosen else labelled.marked(role, text)
            return Line(written, rows, marked=marked) if written.strip() else Line("(no text)", rows, "muted")

        self.texts.show_lines("Texts", len(texts), line)
        self.texts.scrollToTop()
        self.selection_changed.emit()


def _pane(listed: CountedList, tools: QWidget) -> QWidget:
    pane = QWidget()
    layout = QVBoxLayout(pane)
    layout.setContentsMargins(0, 0, 4, 0)
    layout.addWidget(listed, 1)
    layout.addWidget(tools)
    return pane
