"""Packed files, held to the limit while they unpack, whatever size they claim."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from typing import Any

from engine.base.errors import InputError
from engine.base.progress import checkpoint
from engine.reading.files import limits
from engine.reading.files.workbooks.sheet import locked

_STREAMS: dict[bytes, Any] = {rb"\x1f\x8b": gzip.open, rb"\xfd7zXZ\x00": lzma.open, rb"BZh\d1AY&SY": bz2.open}
_BLOCK = 4_000_000


def unpacked(name: str, content: bytes) -> bytes:
    """What a .gz, .xz or .bz2 holds. Any other content comes back as it is."""
    for mark, opener in _STREAMS.items():
        if re.match(mark, content):
            with _refusing_damage(name), opener(io.BytesIO(content)) as stream:
                return _read(name, stream)
    return content


def open_zip(name: str, content: bytes) -> zipfile.ZipFile | None:
    """No member is read past the size that it claims."""
    if not content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return None
    with _refusing_damage(name):
        archive = zipfile.ZipFile(io.BytesIO(content))
    limits.check_bytes(name, sum(member.file_size for member in archive.infolist()), " when unpacked")
    if any(member.flag_bits & 1 for member in archive.infolist()):
        raise locked(name)
    return archive


def members(archive: zipfile.ZipFile) -> list[str]:
    """Without folders, and what systems leave in them."""
    names = (member.filename for member in archive.infolist() if not member.is_dir())
    return [name for name in names if not PurePosixPath(name).name.startswith(".") and "__MACOSX" not in name]


def member_content(name: str, archive: zipfile.ZipFile, member: str) -> bytes:
    with _refusing_damage(name), archive.open(member) as stream:
        return _read(name, stream)


def _read(name: str, stream: Any) -> bytes:
    content = io.BytesIO()
    while block := stream.read(_BLOCK):
        checkpoint()
        if content.tell() + len(block) > limits.MAX_BYTES:
            raise InputError(f"{name} is past the limit of {limits.MAX_BYTES / 1e6:,.0f} MB when unpacked.")
        content.write(block)
    return content.getvalue()


@contextmanager
def _refusing_damage(name: str) -> Iterator[None]:
    try:
        yield
    except NotImplementedError as error:
        raise InputError(f"{name} is packed in a way that Bathtub cannot unpack. Unpack it first.") from error
    except (OSError, EOFError, zipfile.BadZipFile, zlib.error, lzma.LZMAError, UnicodeError) as error:
        raise InputError(f"{name} is damaged, or was cut short. Copy or export it again.") from error
