"""Keeps a copy of unsaved work, to be offered back after a crash."""

import secrets
import shutil
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QStandardPaths, QTimer, Signal, Slot

from engine.base import InputError, write_atomically
from engine.project import SUFFIX, save_project
from gui.session.document import Document
from gui.session.worker import Worker

_CHANNEL = "project/autosave"
_COPY, _ORIGIN = f"work{SUFFIX}", "origin.txt"
_DELAY_MS, _LONGEST_DELAY_MS = 2_000, 120_000
_BYTES_PER_MS = 1_000  # of delay: large sources are copied less often


class Spare:
    """A folder for one window's copy. Its lock lasts as long as the process, so a free lock marks a crash."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.copy = folder, folder / _COPY
        self._lock = QLockFile(f"{folder}.lock")
        self._lock.setStaleLockTime(0)  # age alone never frees it

    def claim(self) -> bool:
        return self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def remove(self) -> None:
        """A write that is under way loses its folder, and so cannot bring the copy back."""
        shutil.rmtree(self.folder, ignore_errors=True)
        self.release()


@dataclass(frozen=True)
class Leftover:
    """Work that a crash left behind. It stays claimed until its spare is released, removed or adopted."""

    spare: Spare
    name: str
    path: Path | None  # of the project that it had been saved as
    time: datetime


def claim_leftover() -> Leftover | None:
    """The newest that no running window holds."""
    found = []
    for folder in filter(Path.is_dir, _home().glob("*")):
        spare = Spare(folder)
        if not spare.claim():
            continue
        try:
            name, _, path = (folder / _ORIGIN).read_text("utf-8", "replace").partition("\n")
            time = datetime.fromtimestamp(spare.copy.stat().st_mtime)
            found.append(Leftover(spare, name, Path(path) if path else None, time))
        except FileNotFoundError:  # the crash came before the first copy was whole
            spare.remove()
        except OSError:
            spare.release()
    found.sort(key=lambda leftover: leftover.time)
    for older in found[:-1]:
        older.spare.release()
    return found[-1] if found else None


class Autosave(QObject):
    """There is a copy while the document is modified, and only then."""

    failed = Signal(object)  # the error, once until a copy is written again

    def __init__(self, document: Document, worker: Worker, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document, self._worker = document, worker
        self._spare: Spare | None = None
        self._is_failing = self._is_closed = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.write)
        for signal in (document.project_changed, document.state_changed):
            signal.connect(self._follow)

    def adopt(self, spare: Spare) -> None:
        """The copy that was just restored goes on being the copy."""
        self._discard()
        self._spare = spare

    def close(self) -> None:
        self._is_closed = True
        self._discard()

    @Slot()
    def write(self) -> None:
        if self._worker.is_running(_CHANNEL):
            self._timer.start()
            return
        document = self._document
        try:
            self._spare = self._spare or _new_spare()
            origin = f"{document.name}\n{document.path or ''}"
            write_atomically(self._spare.folder / _ORIGIN, origin.encode("utf-8", "replace"))
        except InputError as error:
            self._on_failed(error)
            return
        call = partial(save_project, document.project, self._spare.copy, compress=False)
        self._worker.submit(_CHANNEL, [call], on_done=self._on_written, on_error=self._on_failed)

    @Slot()
    def _follow(self) -> None:
        if self._is_closed or not self._document.modified:
            self._discard()
        elif not self._timer.isActive():
            size = sum(len(source.content) for source in self._document.project.sources)
            self._timer.start(min(_DELAY_MS + size // _BYTES_PER_MS, _LONGEST_DELAY_MS))

    def _discard(self) -> None:
        self._worker.cancel(_CHANNEL)
        self._timer.stop()
        if self._spare:
            self._spare.remove()
            self._spare = None

    def _on_written(self, _: object) -> None:
        self._is_failing = False

    def _on_failed(self, error: Exception) -> None:
        if not self._is_failing:
            self._is_failing = True
            self.failed.emit(error)


def _home() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation)) / "recovery"


def _new_spare() -> Spare:
    """The lock comes first, or another window that is starting could take the folder for a leftover."""
    spare = Spare(_home() / secrets.token_hex(6))
    with suppress(OSError):
        _home().mkdir(parents=True, exist_ok=True)
        if spare.claim():
            spare.folder.mkdir(mode=0o700)
            return spare
    raise InputError(f"Cannot write to {_home()}.")
