"""Makes text from any file fit to be written."""

import re

_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def writable(text: str) -> str:
    """Control characters and stray surrogates, which XML or UTF-8 cannot hold, show as the replacement character."""
    return _UNWRITABLE.sub("\ufffd", text)
