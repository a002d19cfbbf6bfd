"""A file's bytes, held whole so that a project opens without the file."""

from __future__ import annotations

import hashlib
import os
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from engine.base.errors import InputError
from engine.reading.files import limits

SUFFIXES = "csv tsv txt dat xlsx xlsm xlsb xls ods fods json jsonl ndjson htm html zip gz xz bz2"


@dataclass(frozen=True)
class Source:
    """With `renewals`, every row is a planned replacement. `path` is where to look for a newer version, if anywhere."""

    name: str
    content: bytes = field(repr=False)
    renewals: bool = False
    path: str = ""

    @cached_property
    def checksum(self) -> str:
        """SHA-256, in hexadecimal."""
        return hashlib.sha256(self.content).hexdigest()

    @classmethod
    def from_path(cls, path: str | os.PathLike[str], renewals: bool = False) -> Source:
        file = Path(path)
        try:
            if file.is_dir():
                raise InputError(f"{file} is a folder, not a file.")
            size = file.stat().st_size
            limits.check_bytes(file.name, size)
            with file.open("rb") as stream:
                content = stream.read(size or limits.MAX_BYTES + 1)  # a pipe has no size
        except FileNotFoundError as error:
            raise InputError(f"There is no file {file}.") from error
        except OSError as error:
            raise InputError(f"{file} cannot be read: {error.strerror or error}.") from error
        limits.check_bytes(file.name, len(content))
        return cls(file.name, content, renewals, str(file.absolute()))

    @classmethod
    def from_frame(cls, name: str, frame: Any, renewals: bool = False) -> Source:
        """A pandas data frame or series, as the CSV that it would save. An index counts if it has a name, or dates."""
        frame = frame.to_frame() if frame.ndim == 1 else frame
        if any(frame.index.names) or frame.index.dtype.kind == "M":
            frame = frame.reset_index(allow_duplicates=True)
        is_bare = list(frame.columns) == list(range(frame.shape[1]))
        headers = [" ".join(map(str, own)) if isinstance(own, tuple) else str(own) for own in frame.columns]
        text = frame.to_csv(
            index=False,
            header=[f"Column {at + 1}" for at in frame.columns] if is_bare else headers,
            lineterminator="\n",
        )
        return cls(name, text.encode("utf-8", "replace"), renewals)

    @classmethod
    def from_text(cls, name: str, text: str) -> Source:
        return cls(name, text.encode("utf-8", "replace"))
