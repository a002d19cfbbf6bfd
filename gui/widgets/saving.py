"""Asks where to save a file."""

import re
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from gui.messages import tooltip

_FOLDER_SETTING = "folders/export"


def ask_save_path(parent: QWidget, title: str, name: str, kinds: dict[str, str]) -> Path | None:
    """`kinds` maps suffixes to their names, as {"csv": "CSV table"}. The path ends in one; None means cancelled."""
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    folder = Path(str(QSettings().value(_FOLDER_SETTING, documents)))
    filters = {f"{kind} (*.{suffix})": suffix for suffix, kind in kinds.items()}
    stem = re.sub(r'[\\/:*?"<>|\s]+', " ", name).strip(" .")[:100] or "Untitled"
    chosen, chosen_filter = QFileDialog.getSaveFileName(parent, title, str(folder / stem), ";;".join(filters))
    if not chosen:
        return None
    path = Path(chosen)
    QSettings().setValue(_FOLDER_SETTING, str(path.parent))
    if path.suffix.lower().removeprefix(".") in kinds:
        return path
    path = path.with_name(f"{path.name}.{filters.get(chosen_filter, next(iter(kinds)))}")
    return path if not path.exists() or _may_replace(parent, title, path) else None


def _may_replace(parent: QWidget, title: str, path: Path) -> bool:
    """The file dialog asked only about the name as it was typed."""
    question = tooltip(f"{path.name} already exists. Replace it?")
    return QMessageBox.question(parent, title, question) == QMessageBox.StandardButton.Yes
