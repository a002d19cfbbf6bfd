"""Excel's workbooks. calamine gives the values; errors, hidden rows and the size of a sheet are found beside it."""

import io
import posixpath
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from engine.base.notes import Note
from engine.base.text import shown
from engine.reading.files import limits
from engine.reading.files.raw_cells import Grid, Sheet
from engine.reading.files.workbooks import xls, xlsb, xlsx
from engine.reading.files.workbooks.sheet import Marks, locked, refusing_damage, sheet_grid

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


def excel_sheets(name: str, content: bytes) -> list[Sheet]:
    is_zipped = zipfile.is_zipfile(io.BytesIO(content)) and content.startswith(b"PK")
    if not is_zipped and _ENCRYPTED in content:
        raise locked(name)
    with refusing_damage(name):
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        grid = partial(_zipped_grid if is_zipped else _old_grid, name, content, book)
        return [
            Sheet(sheet.name, partial(grid, sheet.name), sheet.visible == SheetVisibleEnum.Visible)
            for sheet in book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        ]


def _old_grid(name: str, content: bytes, book: CalamineWorkbook, title: str) -> Grid:
    with refusing_damage(subject := f"Sheet {shown(title)} of {name}"):
        sheet, notes = book.get_sheet_by_name(title), []
        try:
            marks = xls.marks(content, title)
        except Exception:  # programs other than Excel write files that only one of the two readers takes
            text = f"{subject} was read, but any errors such as #N/A in it pass for blanks, and hidden rows are read."
            marks, notes = Marks(), [Note("unchecked-sheet", f"{text} To have them found, save it as .xlsx.")]
        marks.spans += [(top, bottom, left) for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()]
        return replace(sheet_grid(subject, _values(sheet), marks), notes=tuple(notes))


def _zipped_grid(name: str, content: bytes, book: CalamineWorkbook, title: str) -> Grid:
    """calamine holds a sheet as one full grid, so a sparse one is first squeezed."""
    subject = f"Sheet {shown(title)} of {name}"
    with refusing_damage(subject), zipfile.ZipFile(io.BytesIO(content)) as archive:
        main = next(member for member in archive.namelist() if member.endswith(("workbook.xml", "workbook.bin")))
        scan = (xlsb if main.endswith(".bin") else xlsx).Scan(archive.read(main))
        member = _target(archive, main, scan.relation(title))
        scan.read(partial(archive.open, member))
        limits.check_grid(subject, len(scan.rows), len(scan.columns), limits.MAX_SHEET_CELLS)
        if scan.needs_rewriting:
            book = CalamineWorkbook.from_filelike(_with_member(archive, member, scan.rewritten))
        return sheet_grid(subject, _values(book.get_sheet_by_name(title)), scan.marks, scan.rows)


def _values(sheet: Any) -> list[list[object]]:
    return [] if sheet.end is None else list(sheet.to_python(skip_empty_area=False))


def _target(archive: zipfile.ZipFile, main: str, relation: str) -> str:
    folder, file = posixpath.split(main)
    relations = ElementTree.fromstring(archive.read(posixpath.join(folder, "_rels", f"{file}.rels")))
    target = next(each.attrib["Target"] for each in relations if each.get("Id") == relation).replace("\\", "/")
    paths = {posixpath.normpath(posixpath.join(folder, target)).lstrip("/").lower(), target.lower()}
    return next(member for member in archive.namelist() if member.lower() in paths)


def _with_member(archive: zipfile.ZipFile, member: str, blocks: Callable[[], Iterator[bytes]]) -> io.BytesIO:
    """The workbook with one sheet rewritten, and no other."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
        for other in archive.namelist():
            if other != member and "worksheets/" not in other:
                copy.writestr(other, archive.read(other))
        with copy.open(member, "w") as sheet:
            sheet.writelines(blocks())
    file.seek(0)
    return file
