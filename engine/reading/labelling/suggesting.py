"""Suggests rules from a file's own texts: its modes from the built-in list, and its components from its nouns."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from engine.base.progress import checkpoint
from engine.reading.labelling.corpus import Corpus
from engine.reading.labelling.frequent import frequent_phrases
from engine.reading.labelling.language import NOT_WORKING, UNSPECIFIED, Language
from engine.reading.labelling.languages import OTHER, language_of
from engine.reading.labelling.matching import Matcher
from engine.reading.labelling.nouns import Nouns
from engine.reading.labelling.rules import COMPONENT, MODE, Rule, Rules, is_name
from engine.reading.labelling.spellings import usual_spellings
from engine.reading.labelling.words import Words

_LEAST_SHARE = 0.001  # of the rows, for a noun to be a component
_OWN_SHARE, _OWN_ROWS = 0.003, 8  # for "grease pump" to be a component apart from "pump"


def suggest(corpus: Corpus) -> Rules:
    language = language_of(corpus.counts)
    usual = usual_spellings(corpus, language)
    checkpoint(0.3)
    if language is OTHER:
        groups = frequent_phrases(corpus, usual)
        rules = (
            Rule(COMPONENT, corpus.written(own[0]), tuple(map(corpus.written, own)))
            for own in groups
            if is_name(corpus.written(own[0]))
        )
        return Rules(tuple(rules), language.name)
    modes = Rules(tuple(_modes(corpus, language, usual)), language.name)
    checkpoint(0.4)
    return Rules((*_components(corpus, language, usual, Matcher(modes)), *modes.rules), language.name)


def _modes(corpus: Corpus, language: Language, usual: dict[str, str]) -> Iterator[Rule]:
    """Those that the file has, with all their listed words, since next month's export may use the others."""
    extra: dict[str, list[str]] = defaultdict(list)
    for word, meant in usual.items():
        if mode := language.mode_of.get((meant,)):
            extra[mode].append(corpus.written((word,)))
    pairs, passed = corpus.pairs, language.no_parts - language.verbs
    taken = {phrase[-2:] for phrase in language.mode_of}
    for pair in sorted(pairs.keys() - taken):  # "not cooling", "won't open"
        is_plain = pair[1].isalpha() and len(pair[1]) > 2 and usual.get(pair[1], pair[1]) not in passed
        if pair[0] in language.denials and is_plain and not pair[1].endswith("ed"):
            extra[NOT_WORKING].append(corpus.written(pair))
    seen = {mode for phrase, mode in language.mode_of.items() if corpus.counts[phrase[0]] and len(phrase) == 1}
    seen |= {mode for phrase, mode in language.mode_of.items() if phrase[-2:] in pairs}
    for mode in language.modes:
        if mode in seen or extra[mode]:
            yield Rule(MODE, mode, (*language.phrases(mode), *extra[mode]), fallback=mode == UNSPECIFIED)
    yield from _own_modes(corpus, language, usual)


def _own_modes(corpus: Corpus, language: Language, usual: dict[str, str]) -> Iterator[Rule]:
    """A trade's own: verbs that follow a noun and end the phrase, as in "pump cavitating"."""

    def is_plain(word: str) -> bool:
        return word.isalpha() and usual.get(word, word) not in language.no_parts

    verbs = {word for word in corpus.counts if language.is_verb_like(word) and not word.endswith("ly")}
    verbs = {
        word
        for word in verbs
        if is_plain(word) and is_name(word) and word not in usual and not language.is_action(word)
    }
    verbs -= {word for phrase in language.mode_of for word in phrase}
    after_noun, elsewhere = Counter[str](), Counter[str]()
    for (before, after), count in corpus.pairs.items():
        if after in verbs:
            is_told = is_plain(before) or before in ("is", "are", "keep")
            (after_noun if is_told else elsewhere)[after] += count
        if before in verbs and is_plain(after):
            elsewhere[before] += count
    for word, count in after_noun.most_common():
        if count >= _least(corpus) and count > 2 * elsewhere[word] and f"{word}s" not in corpus.spellings(word):
            yield Rule(MODE, corpus.written((word,)), (corpus.written((word,)),), fallback=True)


def _components(corpus: Corpus, language: Language, usual: dict[str, str], modes: Matcher) -> Iterator[Rule]:
    nouns = Nouns(corpus, language, usual, modes)
    checkpoint(0.8)
    least_apart = max(_OWN_ROWS, _OWN_SHARE * corpus.weights.total())
    kinds: dict[Words, Counter[Words]] = defaultdict(Counter)
    for name, rows in nouns.tally().items():
        if len(name) > 1 and not nouns.is_medium(name):
            kinds[nouns.main(name)][name] = rows
    # Pumps are told apart where the file has several kinds. With one kind, a bare "pump" is likely to be of it.
    apart = {
        name
        for own in kinds.values()
        for name, rows in own.items()
        if rows >= least_apart and own.total() - rows >= rows / 4
    }
    groups: dict[Words, list[Words]] = defaultdict(list)
    for name, rows in nouns.tally(apart).most_common():
        if rows >= _least(corpus):
            title = next((kind for kind, own in kinds[name].items() if _names_all(own, kinds[name], rows)), name)
            groups[name if title in apart else title] += nouns.spellings(name)
    for name, written in nouns.inversions(apart & groups.keys()):
        groups[name].append(written)
    owners = {phrase: title for title, phrases in reversed(groups.items()) for phrase in phrases}  # the larger wins
    for title, phrases in groups.items():
        words = tuple(corpus.written(phrase) for phrase in dict.fromkeys(phrases) if owners[phrase] == title)
        if words and is_name(label := corpus.written(title)):
            yield Rule(COMPONENT, label, words, nouns.is_medium(title))


def _names_all(rows: int, kinds: Counter[Words], all_rows: int) -> bool:
    """Whether the drives are so nearly all final drives that the group may be named so."""
    return rows > max(2, 0.7 * all_rows, 0.9 * kinds.total())


def _least(corpus: Corpus) -> int:
    return max(1, round(_LEAST_SHARE * corpus.weights.total()))
