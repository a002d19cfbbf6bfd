"""Finds fonts for whatever script the user's labels are in."""

import logging
from functools import cache

from matplotlib import font_manager

_BUNDLED = "DejaVu Sans"
# Tried first, as they are plain and cover much. Any other font on the machine follows.
_PREFERRED = ("Segoe UI", "Microsoft YaHei", "Yu Gothic", "Malgun Gothic", "Nirmala UI", "PingFang", "Noto Sans")

# Many fonts for other scripts come in one weight alone. The nearest weight is what we want, and no news to the user.
logging.getLogger(font_manager.__name__).addFilter(lambda record: "font weight" not in str(record.msg))


def families_for(text: str) -> list[str]:
    """The bundled font, then as few others as it takes to write `text`."""
    families = [_BUNDLED]
    missing = {ord(character) for character in text if character.isprintable()}
    missing -= _characters(_BUNDLED)
    for family in _installed() if missing else ():
        if covered := missing & _characters(family):
            families.append(family)
            missing -= covered
        if not missing:
            break
    return families


def _installed() -> list[str]:
    names = {font.name for font in font_manager.fontManager.ttflist if "Last Resort" not in font.name}
    return sorted(names, key=lambda name: (not name.startswith(_PREFERRED), name))


@cache
def _characters(family: str) -> frozenset[int]:
    try:
        path = font_manager.findfont(font_manager.FontProperties(family=[family]), fallback_to_default=False)
        return frozenset(font_manager.get_font(path).get_charmap())
    except (OSError, RuntimeError, ValueError):  # removed since matplotlib listed it, or unreadable
        return frozenset()
