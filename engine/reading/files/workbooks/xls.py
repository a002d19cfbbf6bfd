"""What calamine does not tell of an .xls sheet."""

import io

import xlrd

from engine.reading.files.workbooks.sheet import Marks


def marks(content: bytes, title: str) -> Marks:
    book = xlrd.open_workbook(
        file_contents=content,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
    )
    sheet = book.sheet_by_name(title)
    errors = {
        (row, column): error_text(sheet.cell_value(row, column))
        for row in range(sheet.nrows)
        for column, kind in enumerate(sheet.row_types(row))
        if kind == xlrd.XL_CELL_ERROR
    }
    return Marks(errors, [row for row, info in sheet.rowinfo_map.items() if info.hidden], is_1904=book.datemode == 1)


def error_text(code: int) -> str:
    return str(xlrd.error_text_from_code.get(code, "#N/A"))
