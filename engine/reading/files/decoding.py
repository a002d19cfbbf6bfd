"""Bytes to text, in whatever encoding the file was saved."""

import codecs
import re

from engine.base.errors import InputError
from engine.base.notes import Cure
from engine.base.text import shown
from engine.reading.ambiguities import Question
from engine.reading.files.choices import FileChoices
from engine.reading.files.code_pages import PAGES, Guess, likely_pages
from engine.reading.files.raw_cells import CELL_END, ROW_END

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 100_000


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("bathtub-western", _as_western)


def decode(name: str, content: bytes, choices: FileChoices) -> tuple[str, str, Question | None]:
    """The text, its code page and any doubt of that. Line ends are plain, and nothing in it ends a cell or a row."""
    check_encoding(choices.encoding or "utf-8")
    text, guesses = _decoded(name, content, choices)
    text = text.removeprefix("\ufeff")
    sample = text[:_SAMPLE].rstrip("\0\x1a")
    controls = len(re.findall(r"[\x00-\x08\x0e-\x19\x1c-\x1f\ufffd]", sample))
    if content.startswith(b"%PDF") or controls > 2 + len(sample) / 25:
        raise InputError(f"{name} is not a text file or a workbook. Save the data as CSV, .xlsx, .xls or .ods.")
    for old, new in (("\r\n", "\n"), ("\r", "\n"), (CELL_END, ""), (ROW_END, "")):
        if old[0] in text:
            text = text.replace(old, new)
    return text, guesses[0].page if guesses else "", _which_page(name, guesses) if len(guesses) > 1 else None


def _decoded(name: str, content: bytes, choices: FileChoices) -> tuple[str, list[Guess]]:
    """Unicode shows itself, so a code page that is named applies only to the files that are not in it."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding, "replace"), []
    head = content[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 10 * min(even, odd):
        return content.decode("utf-16-be" if even > odd else "utf-16-le", "replace"), []
    try:
        return content.decode("utf-8"), []
    except UnicodeDecodeError as error:
        start = content.rfind(b"\n", 0, error.start) + 1
    if choices.encoding:
        return _as_named(name, content, choices.encoding), [Guess(choices.encoding, [])]
    if content.startswith(codecs.BOM_UTF8) or _is_mostly_utf8(content[:_SAMPLE]):
        return content.decode("utf-8", "bathtub-western"), []
    if choices.as_released:
        return content.decode(_released_code_page(content[start : start + _SAMPLE]), "replace"), []
    guesses = likely_pages(content[start : content.find(b"\n", start + 20 * _SAMPLE) + 1 or None])
    return content.decode(guesses[0].page, "replace"), guesses


def _as_named(name: str, content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{name} is not in the encoding {shown(encoding)}: line {line} cannot be read in it."
        ) from error


def check_encoding(encoding: str) -> None:
    try:
        b"a".decode(encoding, "ignore")
    except (LookupError, ValueError) as error:
        raise InputError(
            f"There is no encoding {shown(encoding)}. Usual ones are utf-8, {', '.join(PAGES)}."
        ) from error


def _which_page(name: str, guesses: list[Guess]) -> Question:
    examples = max(zip(*(guess.words for guess in guesses)), key=lambda words: len(set(words)))
    cures = (Cure(f"{PAGES[g.page]}: {shown(word, 20)}", "encoding", g.page) for g, word in zip(guesses, examples))
    return Question(
        f"{name} does not say which alphabet it is written in. Which of these is spelt right?", tuple(cures)
    )


def _is_mostly_utf8(sample: bytes) -> bool:
    text = sample.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    return len(re.findall(r"[^\x00-\x7f]", text)) - broken >= broken > 0


def _released_code_page(sample: bytes) -> str:
    """As version 1 chose it. The edits of its projects know their lives by the names that this gives."""
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if sum(len(run) for run in runs if len(run) > 2) <= sum(map(len, runs)) / 4:
        return "cp1252"
    from charset_normalizer import from_bytes

    pages = ["cp1251", "cp1252", "cp1250", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gb18030", "cp949", "cp950"]
    best = from_bytes(sample[: sample.rfind(b"\n") + 1] or sample, cp_isolation=pages).best()
    return best.encoding if best else "cp1252"
