"""The zip that holds a project: JSON and plain bytes, read into memory and never unpacked onto a disk."""

from __future__ import annotations

import io
import json
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from engine.base.errors import InputError
from engine.base.progress import checkpoint

T = TypeVar("T")

CONTENTS = "project.json"
MAX_BYTES = 2_000_000_000  # unpacked
MAX_CONTENTS_BYTES = 100_000_000

# What zipfile and json raise for bad bytes, and what code raises for JSON of the wrong shape.
_SIGNS_OF_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError),
    *(ValueError, TypeError, LookupError, AttributeError, OverflowError),
)


def packed(contents: Mapping[str, Any], members: Mapping[str, bytes], compress: bool) -> bytes:
    text = json.dumps(contents, indent=1, default=np.generic.item).encode()
    _check_size("The project", len(text), len(text) + sum(map(len, members.values())))
    buffer = io.BytesIO()
    method = zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
    with zipfile.ZipFile(buffer, "w", method, compresslevel=1) as archive:
        for name, content in {CONTENTS: text, **members}.items():
            archive.writestr(name, content)
            checkpoint()
    return buffer.getvalue()


class Archive:
    def __init__(self, name: str, zipped: zipfile.ZipFile) -> None:
        self.name, self._zipped = name, zipped
        if CONTENTS not in zipped.namelist():
            raise InputError(f"{name} is not a Bathtub project.")
        _check_size(name, zipped.getinfo(CONTENTS).file_size, sum(member.file_size for member in zipped.infolist()))
        with damage_refused(name):
            self.contents: dict[str, Any] = typed(json.loads(self.read(CONTENTS)), dict)

    @classmethod
    @contextmanager
    def opened(cls, path: Path) -> Iterator[Archive]:
        try:
            if path.exists() and not path.is_file():
                raise InputError(f"{path} is not a file.")
            file = path.open("rb")
        except FileNotFoundError as error:
            raise InputError(f"There is no file {path}.") from error
        except OSError as error:
            raise InputError(f"{path} cannot be read: {error.strerror or error}.") from error
        with file:
            if file.read(2) != b"PK":
                raise InputError(f"{path.name} is not a Bathtub project.")
            with damage_refused(path.name):
                zipped = zipfile.ZipFile(file)
            yield cls(path.name, zipped)

    def read(self, name: str) -> bytes:
        """Never unpacks more than the member's stated size, which was held against the limit."""
        checkpoint()
        member = self._zipped.getinfo(name)
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile
        with self._zipped.open(member) as stream:
            return stream.read(member.file_size + 1)


@contextmanager
def damage_refused(name: str) -> Iterator[None]:
    try:
        yield
    except _SIGNS_OF_DAMAGE as error:
        detail = str(error) if isinstance(error, InputError) else "It may have been cut short or altered."
        raise InputError(f"{name} is damaged, and cannot be opened. {detail}") from error


def typed(value: object, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise TypeError(f"Expected {kind.__name__}")
    return value


def _check_size(name: str, contents: int, whole: int) -> None:
    for size, limit, what in ((whole, MAX_BYTES, "data"), (contents, MAX_CONTENTS_BYTES, "settings and labels")):
        if size > limit:
            raise InputError(f"{name} holds {size / 1e6:,.0f} MB of {what}, past the limit of {limit / 1e6:,.0f} MB.")
