"""The files that were opened last. The first screen lists them, so this imports nothing heavy."""

from pathlib import Path

from PySide6.QtCore import QSettings

_SETTING = "files/recent"
_MOST = 10


def recent_files() -> list[Path]:
    """The newest first. None is looked for, since a drive that has gone can take half a minute to say so."""
    stored = QSettings().value(_SETTING, [])
    names = stored if isinstance(stored, list) else [stored]  # some stores give a list of one back as its item
    return [Path(name) for name in names if name and isinstance(name, str)]


def remember(path: str | Path) -> None:
    _store([Path(path).absolute(), *recent_files()])


def forget(path: str | Path) -> None:
    _store([other for other in recent_files() if other != Path(path).absolute()])


def _store(paths: list[Path]) -> None:
    QSettings().setValue(_SETTING, [str(path) for path in dict.fromkeys(paths)][:_MOST])
