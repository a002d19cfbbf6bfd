"""Makes text from any file fit to be written."""

import re

_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_LETTER = "[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]"
_RIGHT_TO_LEFT = re.compile(f"{_LETTER}(?:[ 0-9-]*{_LETTER})*(?:[ -][0-9]+\\b(?![.,][0-9]))?")


def writable(text: str) -> str:
    """Control characters and stray surrogates, which XML or UTF-8 cannot hold, show as the replacement character."""
    return _UNWRITABLE.sub("\ufffd", text)


def in_reading_order(text: str) -> str:
    """A name in Arabic or Hebrew would draw the numbers after it to its own side. A mark at its end stops that."""
    if not _RIGHT_TO_LEFT.search(text):
        return text
    if not re.search("[A-Za-z]", text):  # the name alone, whose numbers are its own
        return f"{text}\N{LEFT-TO-RIGHT MARK}"
    return _RIGHT_TO_LEFT.sub("\\g<0>\N{LEFT-TO-RIGHT MARK}", text)
