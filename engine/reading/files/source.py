"""A file's bytes, held whole so that a project opens without the file."""

from __future__ import annotations

import hashlib
import os
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from engine.base.errors import InputError
from engine.reading.files import limits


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
    def from_text(cls, name: str, text: str) -> Source:
        return cls(name, text.encode("utf-8", "replace"))
