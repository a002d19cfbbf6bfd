"""Tells the form of a file by its content, whatever its name, and finds the sheets in it."""

import zipfile
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from engine.base.errors import InputError
from engine.base.text import shown
from engine.reading.files import archives, limits
from engine.reading.files.choices import FileChoices
from engine.reading.files.decoding import decode
from engine.reading.files.delimited import split_text
from engine.reading.files.json_records import is_json, json_sheets
from engine.reading.files.raw_cells import Grid, Sheet
from engine.reading.files.workbooks.open_document import is_flat_document, open_document_sheets, packed_document
from engine.reading.files.workbooks.web_page import is_web_page, web_page_grid

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def sheets_of(name: str, content: bytes, choices: FileChoices, is_member: bool = False) -> list[Sheet]:
    """A plain file is one sheet with no title. The files of a .zip are its sheets."""
    content = content if is_member else archives.unpacked(name, content)
    archive = archives.open_zip(name, content)
    names = archive.namelist() if archive else []
    if content.startswith(_OLD_EXCEL) or any(own.endswith(("workbook.xml", "workbook.bin")) for own in names):
        from engine.reading.files.workbooks.excel import excel_sheets

        return excel_sheets(name, content)
    if "content.xml" in names or is_flat_document(content):
        xml = packed_document(name, archive) if archive else content
        return open_document_sheets(name, xml, with_spans=not choices.as_released)
    if not archive:
        return _text_sheets(name, content, choices)
    if "project.json" in names:
        raise InputError(f"{name} is a Bathtub project, not a log. Open it by itself.")
    if is_member or "[Content_Types].xml" in names:
        raise InputError(f"{name} is not a text file or a workbook. Save the data as CSV or .xlsx.")
    return _member_sheets(name, archive, choices)


def _member_sheets(name: str, archive: zipfile.ZipFile, choices: FileChoices) -> list[Sheet]:
    def refuse(error: InputError) -> Grid:
        raise error

    sheets, members = [], archives.members(archive)
    for member in members:
        subject = f"{shown(member, 80)} in {name}"
        try:
            own = sheets_of(subject, archives.member_content(subject, archive, member), choices, is_member=True)
        except InputError as error:
            own = [Sheet("", partial(refuse, error))]
        for sheet in own:
            parts = (member if len(members) > 1 else "", sheet.title if len(own) > 1 or len(members) == 1 else "")
            sheets.append(sheet._replace(title=" ".join(filter(None, parts))))
    return sheets


def _text_sheets(name: str, content: bytes, choices: FileChoices) -> list[Sheet]:
    limits.check_lines(name, content)
    text, page, question = decode(name, content, choices)

    def with_page(grid: Callable[[], Grid]) -> Grid:
        return replace(grid(), code_page=page, question=question)

    if is_json(text) and not choices.as_released:
        return [sheet._replace(grid=partial(with_page, sheet.grid)) for sheet in json_sheets(name, text)]
    grid = web_page_grid(name, text, not choices.as_released) if is_web_page(text) else split_text(name, text)
    return [Sheet("", partial(with_page, lambda: grid))]
