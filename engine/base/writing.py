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
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from engine.base.errors import InputError

Rows = Iterable[Iterable[object]]

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")


def write_atomically(path: str | Path, content: bytes) -> None:
    """The file ends up with all of `content`, or stays as it was."""
    target = Path(os.path.realpath(path))  # writes through a link instead of replacing it
    draft = target.parent / f".bathtub-{secrets.token_hex(6)}.tmp"
    try:
        _refuse_unless_replaceable(target)
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # there may be no old file, and some drives keep no modes
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {_reason(error, target)}.") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def checked_kind(path: str | Path, kinds: Collection[str]) -> str:
    """The name's suffix. A slip in the name is found before the long work, and not after it."""
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in kinds:
        raise InputError(f"Cannot write {path}: its name must end in one of .{', .'.join(kinds)}.")
    if not Path(path).parent.is_dir():
        raise InputError(f"Cannot write {path}: its folder does not exist.")
    return kind


def refuse_to_overwrite(target: str | Path, being_read: Iterable[str]) -> None:
    if any(_is_same_file(Path(target), path) for path in being_read):
        raise InputError(f"{target} is one of the files being read, and is never written over. Choose another name.")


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
