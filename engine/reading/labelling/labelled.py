"""Texts with the labels that some rules give them, and the groups that follow."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.base.arrays import Ints
from engine.base.progress import checkpoint, part_of_progress
from engine.data.text_column import TextColumn
from engine.data.unassigned import UNASSIGNED
from engine.reading.labelling.corpus import Corpus
from engine.reading.labelling.free_text import FreeText
from engine.reading.labelling.languages import OTHER
from engine.reading.labelling.matching import Match, Matcher
from engine.reading.labelling.rules import LABELLED, Rules
from engine.reading.labelling.suggesting import suggest
from engine.reading.labelling.words import phrase_of, span

Matches = tuple[Match | None, Match | None]  # in the order of LABELLED


@dataclass(frozen=True, eq=False)
class Labelled:
    """All is by distinct text, in the order of the corpus."""

    corpus: Corpus
    codes: Ints  # each row's text
    rows: dict[str, list[int]]  # for each role, the rows that count and that the file itself does not label
    rules: Rules
    matches: list[Matches]

    @classmethod
    def of(cls, free_text: FreeText, rules: Rules) -> Labelled:
        """With `rules.auto`, by suggested rules."""
        texts = free_text.texts()
        corpus = Corpus(texts.names, texts.take(free_text.counted).counts().tolist())
        rows = {role: texts.take(free_text.counted & free_text.lacking(role)).counts().tolist() for role in LABELLED}
        if rules.auto:
            with part_of_progress(0.2, 0.6):
                rules = suggest(corpus)
            rules = replace(rules, rules=tuple(rule for rule in rules.rules if any(rows[rule.role])))
        unlabelled: list[Matches] = [(None, None)] * len(corpus.texts)
        return cls(corpus, texts.codes, rows, Rules(language=rules.language), unlabelled).under(rules)

    def under(self, rules: Rules) -> Labelled:
        """Only the texts with a word whose rule has changed are looked at again."""
        matcher, matches = Matcher(rules), list(self.matches)
        old, new = _entries(self.rules), _entries(rules)
        has_same_grammar = rules.language == self.rules.language != OTHER.name
        changed = {phrase[0] for phrase, *_ in (old ^ new if has_same_grammar else old | new)}
        for text, words in enumerate(self.corpus.words):
            if not text % 2_000:
                checkpoint()
            if not changed.isdisjoint(words):
                matches[text] = matcher.labels(words)
        return replace(self, rules=rules, matches=matches)

    def labels(self, role: str) -> list[str]:
        return self._labels[role]

    @cached_property
    def _labels(self) -> dict[str, list[str]]:
        return {
            role: [match.rule.label if (match := own[place]) else UNASSIGNED for own in self.matches]
            for place, role in enumerate(LABELLED)
        }

    def match(self, role: str, text: int) -> Match | None:
        return self.matches[text][LABELLED.index(role)]

    def marked(self, role: str, text: int) -> tuple[int, int] | None:
        """Where the words that gave the label stand in the text."""
        match = self.match(role, text)
        return span(self.corpus.texts[text], match.first, match.stop) if match else None

    def column(self, role: str) -> TextColumn:
        """The label of each row."""
        labels = TextColumn.of(self.labels(role))
        return TextColumn(labels.codes[self.codes].astype(np.int32), labels.names)

    def groups(self, role: str) -> list[tuple[str, int]]:
        """Each with its rows: the unassigned first, and then the largest. One that matches nothing is listed too."""
        rows = Counter(dict.fromkeys((rule.label for rule in self.rules.of(role)), 0))
        for label, count in zip(self.labels(role), self.rows[role]):
            rows[label] += count
        return [(UNASSIGNED, rows.pop(UNASSIGNED, 0)), *rows.most_common()]

    def texts_of(self, role: str, label: str) -> list[int]:
        """The commonest first."""
        rows = self.rows[role]
        texts = [text for text, own in enumerate(self.labels(role)) if own == label and rows[text]]
        return sorted(texts, key=lambda text: -rows[text])


def _entries(rules: Rules) -> set[tuple[tuple[str, ...], str, str, bool]]:
    return {(phrase_of(word), rule.role, rule.label, rule.fallback) for rule in rules.rules for word in rule.words}
