"""What is known of a language: the words that name no part. The parts themselves are learnt from the file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from engine.reading.labelling.words import STOP, Words, key, phrase_of

UNSPECIFIED = "unspecified fault"
NOT_WORKING = "not working"


@dataclass(frozen=True, eq=False)
class Language:
    """Each list is a string of words, in which `_` joins the words of a phrase."""

    name: str
    actions: str = ""
    sides: str = ""
    filler: str = ""
    links: str = ""  # they end the name of a part: "hose on boom"
    negations: str = ""
    media: str = ""  # fluids and systems. They stand for the component only where no part is named
    modes: Mapping[str, str] = field(default_factory=dict)
    two_faced: str = ""  # modes, except before a noun: "wear plate"
    verb_endings: tuple[str, ...] = ()
    nouns: str = ""  # in spite of such an ending
    noun_first: bool = False  # "bomba hidráulica", against "hydraulic pump"

    def phrases(self, mode: str) -> list[str]:
        return [phrase.replace("_", " ") for phrase in self.modes[mode].split()]

    @cached_property
    def mode_of(self) -> dict[Words, str]:
        return {phrase_of(phrase): mode for mode in self.modes for phrase in self.phrases(mode)}

    def is_action(self, word: str) -> bool:
        """In any form: "calibrate", "calibrated", "calibration"."""
        stems = (word.removesuffix(ending) for ending in ("ing", "ed", "ion", "ation", "ment") if word.endswith(ending))
        forms = (form for stem in stems if self.verb_endings for form in (stem, f"{stem}e", stem[:-1]))
        return word not in self.known_nouns and not self.verbs.isdisjoint((word, *forms))

    def is_verb_like(self, word: str) -> bool:
        has_stem = len(word) > (5 if word.endswith("ing") else 3)  # not "O-ring", nor "bed"
        return has_stem and word.endswith(self.verb_endings) and word not in self.known_nouns

    @cached_property
    def breaks(self) -> frozenset[str]:
        return _keys(self.links) | self.denials | {STOP}

    @cached_property
    def denials(self) -> frozenset[str]:
        return _keys(self.negations)

    @cached_property
    def verbs(self) -> frozenset[str]:
        return _keys(self.actions)

    @cached_property
    def fluids(self) -> frozenset[str]:
        return _keys(self.media)

    @cached_property
    def modifiers(self) -> frozenset[str]:
        return _keys(self.two_faced)

    @cached_property
    def known_nouns(self) -> frozenset[str]:
        return _keys(self.nouns) | self.fluids

    @cached_property
    def no_parts(self) -> frozenset[str]:
        modes = {phrase[0] for phrase in self.mode_of if len(phrase) == 1}
        return self.common | modes

    @cached_property
    def common(self) -> frozenset[str]:
        """The words that could stand beside any other."""
        return self.verbs | _keys(self.sides) | _keys(self.filler) | self.breaks


def _keys(words: str) -> frozenset[str]:
    return frozenset(map(key, words.split()))
