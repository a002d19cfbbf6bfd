"""Writing files so that a failure loses nothing, and tables so that a spreadsheet runs nothing."""

import csv
import errno
import io
import math
import numbers
import os
import re
import secrets
import shutil
import sys
import time
import zlib
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from engine.base.errors import InputError

Rows = Iterable[Iterable[object]]

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_DRAFT = re.compile(r"\.bathtub-([0-9a-f]{8}-)?[0-9a-f]{12}\.tmp")
_ABANDONED_SECONDS = 3_600
_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8, 1.5)  # seconds between tries, while a virus scanner or OneDrive holds a file
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[1-9¹²³]) *(\..*)?", re.IGNORECASE)
_NOT_IN_NAMES = re.compile(r'[<>:"|?*\x00-\x1f]')
_IS_WINDOWS = sys.platform == "win32"


def write_atomically(path: str | Path, content: bytes) -> None:
    """The file ends up with all of `content`, or stays as it was."""
    _check_name(path)
    target = Path(os.path.realpath(path))  # writes through a link instead of replacing it
    prefix = f".bathtub-{zlib.crc32(os.fsencode(target.name)):08x}-"
    draft = target.parent / f"{prefix}{secrets.token_hex(6)}.tmp"
    _remove_abandoned_drafts(target.parent, prefix)
    try:
        _refuse_unless_replaceable(target)
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # there may be no old file, and some drives keep no modes
            shutil.copymode(target, draft)
        _replace_patiently(target, draft)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {_reason(error, target)}.") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def checked_kind(path: str | Path, kinds: Collection[str]) -> str:
    """The name's suffix. A slip in the name is found before the long work, and not after it."""
    _check_name(path)
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in kinds:
        raise InputError(f"Cannot write {path}: its name must end in one of .{', .'.join(kinds)}.")
    if not Path(path).parent.is_dir():
        raise InputError(f"Cannot write {path}: its folder does not exist.")
    return kind


def refuse_to_overwrite(target: str | Path, being_read: Iterable[str]) -> None:
    if any(_is_same_file(Path(target), path) for path in being_read):
        raise InputError(f"{target} is one of the files being read, and is never written over. Choose another name.")


def _check_name(path: str | Path) -> None:
    name = Path(path).name
    if _IS_WINDOWS and (device := _DEVICE.fullmatch(name)):
        raise InputError(
            f"Cannot write {path}: Windows keeps the name '{device[1]}' for a device. Choose another name."
        )
    if _IS_WINDOWS and (sign := _NOT_IN_NAMES.search(name)):
        raise InputError(f"Cannot write {path}: Windows allows no {sign[0]!r} in a file's name. Choose another name.")


def _remove_abandoned_drafts(folder: Path, prefix: str) -> None:
    """Those that a kill left behind: any of the same file, and those of others that are too old to be under way."""
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            if _DRAFT.fullmatch(entry.name):
                with suppress(OSError):
                    if entry.name.startswith(prefix) or time.time() - entry.stat().st_mtime > _ABANDONED_SECONDS:
                        Path(entry).unlink()


def _replace_patiently(target: Path, draft: Path) -> None:
    for pause in _PAUSES:
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(pause)
    draft.replace(target)


def _is_same_file(target: Path, other: str) -> bool:
    try:
        return bool(other) and target.samefile(other)
    except (OSError, ValueError):
        return False


def _refuse_unless_replaceable(target: Path) -> None:
    """A rename would replace a read-only file or a device without complaint."""
    if target.is_dir():
        raise OSError(errno.EISDIR, "it is a folder")
    if target.exists() and not target.is_file():
        raise OSError(errno.EINVAL, "it is not an ordinary file")
    if target.exists() and not os.access(target, os.W_OK):
        raise OSError(errno.EROFS, "it is read-only")


def _reason(error: OSError, target: Path) -> str:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return "its folder does not exist"
    if isinstance(error, PermissionError):
        # Only the rename names two files, and Windows refuses it while a program holds the old one.
        return "it is open in another program" if error.filename2 else f"you may not write to {target.parent}"
    if error.errno == errno.ENOSPC:
        return "the disk is full"
    return (error.strerror or str(error)).lower()


def table_text(rows: Rows, delimiter: str = ",", decimal: str = ".") -> str:
    """CSV, or TSV for the clipboard. Numbers keep every digit; None and NaN are empty; text stays text."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    writer.writerows([_cell(value, decimal) for value in row] for row in rows)
    return text.getvalue()


def write_csv(path: str | Path, rows: Rows) -> None:
    """With the byte order mark, without which Excel misreads UTF-8."""
    write_atomically(path, table_text(rows).encode("utf-8-sig", errors="replace"))


def _cell(value: object, decimal: str) -> str:
    if value is None:
        return ""
    if isinstance(value, numbers.Integral):
        return str(value)
    if isinstance(value, numbers.Real) and not math.isinf(value):
        return "" if math.isnan(value) else repr(float(value)).removesuffix(".0").replace(".", decimal)
    text = str(value)
    if _FORMULA.match(text) and not _NUMBER.fullmatch(text):
        text = f"'{text}"
    # Before Python 3.13 the csv module leaves a lone carriage return unquoted, and it would start a new row.
    return text.replace("\r\n", "\n").replace("\r", "\n")
