"""What a workbook says beside its values, in each format, and which of its sheets are read."""

import datetime
import io
import re
import struct
import zipfile
from pathlib import Path
from random import Random

import pytest
import xlsxwriter

from engine.base.errors import InputError
from engine.reading.ambiguities import Question
from engine.reading.files.source import Source
from engine.reading.ledger import Fate
from engine.reading.read import read, read_tables
from engine.reading.recipes.recipe import Recipe

OLD = Recipe(rules=1)
DAY = datetime.date


def xlsx(sheets, finish=lambda book: None, **options):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd/mm/yyyy", **options}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        finish(book)
    return file.getvalue()


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def edited(book, change):
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        members = {name: archive.read(name).decode() for name in archive.namelist()}
    return zipped({name: change(text) if "worksheets/" in name else text for name, text in members.items()})


def ods(*rows):
    """Cells are given as the attributes and text of their XML."""
    table = "".join(f"<table:table-row {tag}>{cells}</table:table-row>" for tag, cells in rows)
    content = f'<office:document-content><table:table table:name="A">{table}</table:table></office:document-content>'
    return zipped({"mimetype": "", "META-INF/manifest.xml": "<manifest:manifest/>", "content.xml": content})


def cell(text="", attributes=""):
    return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"


def xlsb(rows, hidden=(), merged=()):
    """`rows` maps a row to its cells: text, a number, or None for #N/A. The layout is that of MS-XLSB."""

    def record(kind, body=b""):
        return bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(body)]) + body

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    cells = b""
    for row, values in rows.items():
        cells += record(0, struct.pack("<IIHBBBI", row, 0, 300, 0, 0x10 * (row in hidden), 0, 0))
        for column, value in enumerate(values):
            kind, body = (
                (3, b"\x2a")
                if value is None
                else (6, text(value))
                if isinstance(value, str)
                else (5, struct.pack("<d", value))
            )
            cells += record(kind, struct.pack("<II", column, 0) + body)
    merges = b"".join(record(176, struct.pack("<4I", *span)) for span in merged)
    sheet = record(129) + record(148, struct.pack("<4I", 0, 9, 0, 1)) + record(145) + cells + record(146) + merges
    book = record(131) + record(143) + record(156, bytes(4) + struct.pack("<I", 1) + text("rId1") + text("Log"))

    def relation(kind, target):
        kind = f"http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}"
        return f'<Relationships><Relationship Id="rId1" Type="{kind}" Target="{target}"/></Relationships>'

    return zipped(
        {
            "_rels/.rels": relation("officeDocument", "xl/workbook.bin"),
            "xl/workbook.bin": book + record(144) + record(157) + record(132),
            "xl/_rels/workbook.bin.rels": relation("worksheet", "worksheets/sheet1.bin"),
            "xl/worksheets/sheet1.bin": sheet + record(130),
        }
    )


def marked_xlsx():
    def finish(book):
        sheet = book.worksheets()[0]
        sheet.merge_range(1, 0, 4, 0, "P1", book.add_format())
        sheet.write_formula(3, 1, "=NA()", None, "#N/A")
        sheet.set_row(2, options={"hidden": True})

    return xlsx({"Log": [["Asset", "Failure date"], ["", 42368], ["", 42378], [], ["", 42398]]}, finish, date_1904=True)


COVERED = "<table:covered-table-cell/>"
MARKED = {
    "xlsx": marked_xlsx(),
    "prefixed xlsx": edited(
        marked_xlsx(), lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x=")
    ),
    "xlsx without places": edited(marked_xlsx(), lambda xml: re.sub(r' r="\w+"', "", xml)),
    "xls": (Path(__file__).parent / "samples/marks.xls").read_bytes(),
    "xlsb": xlsb(
        {0: ["Asset", "Failure date"], 1: ["P1", 43830], 2: ["", 43840], 3: ["", None], 4: ["", 43860]},
        hidden=[2],
        merged=[(1, 4, 0, 0)],
    ),
    "ods": ods(
        ("", cell("Asset") + cell("Failure date")),
        ("", cell("P1", 'table:number-rows-spanned="4"') + cell("", 'office:date-value="2019-12-31"')),
        ('table:visibility="filter"', COVERED + cell("", 'office:date-value="2020-01-10"')),
        ("", COVERED + cell("#N/A", 'office:string-value="" calcext:value-type="error"')),
        ("", COVERED + cell("", 'office:date-value="2020-01-30T00:00:00"')),
        ('table:number-rows-repeated="1048000"', '<table:table-cell table:number-columns-repeated="1024"/>'),
    ),
    "html": b"<table><tr><th>Asset<th>Failure date<tr><td rowspan=4>P1<td>2019-12-31"
    b"<tr style='display:none'><td>2020-01-10<tr><td>#N/A<tr><td>2020-01-30</table>",
}


@pytest.mark.parametrize("form", MARKED)
def test_spans_errors_hidden_rows_and_1904_in_every_format(reading_of, lives_of, form):
    reading = reading_of(MARKED[form])
    assert lives_of(MARKED[form]) == "10 20"
    assert str(reading.lives.start[0]) == "2019-12-31T00:00:00"
    assert reading.lives.labels["asset"].tolist() == ["P1", "P1"]
    assert [(e.row, e.reason) for e in reading.ledger.entries(Fate.LEFT_OUT)] == [
        (4, "a spreadsheet's error under 'Failure date': '#N/A'")
    ]
    assert {"error-cells", "hidden-rows"} <= {note.code for note in reading.notes if note.warning}
    skipping = reading_of(MARKED[form], hidden_rows="skip")
    assert skipping.lives.data.upper.tolist() == [30]
    assert [entry.row for entry in skipping.ledger.entries(Fate.EXCLUDED)] == [3]


@pytest.mark.parametrize("error", ["#N/A", "#WERT!", "#¿NOMBRE?", "Err:502", "########"])
def test_an_error_is_no_running_unit_unless_the_user_says_so(lives_of, notes_of, error):
    file = f"Lower,Upper|10,20|30,{error}|40,"
    assert lives_of(file) == "10-20 40+"
    assert "'Upper'" in notes_of(file)["error-cells"]
    assert lives_of(file, error_cells="blank") == "10-20 30+ 40+"


def test_an_error_in_a_column_without_a_role_is_no_concern(lives_of, notes_of):
    assert lives_of("Hours,Ratio|10,#DIV/0!|30,2") == "10 30"
    assert not notes_of("Hours,Ratio|10,#DIV/0!|30,2")


def test_a_recipe_of_version_1_keeps_its_lives_and_gets_the_warning(reading_of):
    book = xlsx(
        {"A": [["Lower", "Upper"], [10, 20], [30]]}, lambda b: b.worksheets()[0].write("B3", "=NA()", None, "#N/A")
    )
    reading = reading_of(book, recipe=OLD)
    assert reading.lives.data.lower.tolist() == [10, 30]
    assert [note.warning for note in reading.notes if note.code == "error-cells"] == [True]


@pytest.mark.parametrize("value", ["", "<v/>", "<v></v>", "<v>0</v>"])
def test_formulas_that_were_never_calculated(lives_of, notes_of, value):
    def book(*rows):
        return edited(xlsx({"A": [["Lower", "Upper"], *rows]}), lambda xml: xml.replace("</f><v>0</v>", f"</f>{value}"))

    assert lives_of(book([10, 20], [30, "=A3+5"])) == "10-20"
    assert "never calculated" in notes_of(book([10, 20], [30, "=A3+5"]))["error-cells"]
    with pytest.raises(InputError, match=r"Column 'Upper' .* never calculated"):
        lives_of(book([10, "=A2+5"], [30, "=A3+5"]))


@pytest.mark.parametrize("column", [2, 16_383])
def test_a_stray_cell_far_away_keeps_its_row_number_and_spans_no_grid(reading_of, column):
    book = xlsx({"A": [["Hours"], [410], [780]]}, lambda book: book.worksheets()[0].write(76, column, "x"))
    reading = reading_of(edited(book, lambda xml: xml.replace('77"', '1048576"')))
    assert reading.lives.data.upper.tolist() == [410, 780]
    assert [entry.row for entry in reading.ledger.entries()] == [2, 3, 1_048_576]


def test_a_stray_cell_in_a_binary_workbook(reading_of):
    reading = reading_of(xlsb({0: ["Hours"], 1: [410], 2: [780], 1_048_575: ["", "x"]}))
    assert [entry.row for entry in reading.ledger.entries()] == [2, 3, 1_048_576]


def test_durations_and_the_last_date_of_all():
    def finish(book):
        hours = book.add_format({"num_format": "[h]:mm"})
        for row, days in enumerate((410.5 / 24, -1.5 / 24), 1):
            book.worksheets()[0].write(row, 0, days, hours)

    book = xlsx({"A": [["Life", "End"], ["", datetime.datetime(9999, 12, 31, 23, 59, 59, 999_000)]]}, finish)
    (table,) = read_tables([Source("a", book)], Recipe())
    assert table.columns[0].tolist() == ["410:30:00", "-1:30:00"]
    assert table.columns[1][0].startswith("9999-12-31")


def test_a_duration_in_an_open_document(lives_of):
    assert lives_of(ods(("", cell("Life")), ("", cell("", 'office:time-value="PT410H30M00S"')))) == "410.5"


def test_a_sheet_past_the_limits_blocks_no_other(lives_of, notes_of):
    book = xlsx({"Wide": [range(1_100)], "Test": [["Hours"], [5], [7]]})
    assert lives_of(book) == "5 7"
    assert "'Wide'" in notes_of(book)["unread-sheet"]
    with pytest.raises(InputError, match=r"Sheet 'Wide' .* 1,100 columns"):
        lives_of(book, sheet="Wide")


def test_a_flat_open_document(lives_of):
    rows = "".join(f"<table:table-row>{cell(text)}</table:table-row>" for text in ("Hours", "410"))
    assert lives_of(f'<office:document a=""><table:table>{rows}</table:table></office:document>') == "410"


def test_an_old_workbook_whose_marks_cannot_be_found_is_still_read(reading_of, monkeypatch):
    monkeypatch.setattr("xlrd.open_workbook", None)
    reading = reading_of(MARKED["xls"])
    assert reading.lives.data.upper.tolist() == [10, 20] and "unchecked-sheet" in [note.code for note in reading.notes]


@pytest.mark.parametrize("form", ["xlsx", "xlsb", "ods"])
def test_a_workbook_with_bytes_astray_is_read_or_refused(reading_of, form):
    random, refusals = Random(1), 0
    with zipfile.ZipFile(io.BytesIO(MARKED[form])) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    name = next(name for name in members if "worksheets/" in name or name == "content.xml")
    for _ in range(40):
        content = bytearray(members[name])
        content[random.randrange(len(content))] = random.choice(b'09<"Z\xff\x7f')
        try:
            reading_of(zipped(members | {name: bytes(content)}))
        except InputError:
            refusals += 1
    assert 0 < refusals < 40


def test_a_locked_workbook_names_the_password(reading_of):
    with pytest.raises(InputError, match="password"):
        reading_of(b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le"))


YEARS = {
    "2023": [["Asset", "Date"], ["A", DAY(2023, 12, 1)], ["A", DAY(2023, 12, 21)]],
    "2024": [["Date", "Asset"], [DAY(2024, 1, 20), "A"]],
}


def test_sheets_with_the_same_headers_are_one_history(reading_of, lives_of):
    book = xlsx({"Notes": [["Made by the planner"]], **YEARS})
    assert lives_of(book) == lives_of(book, sheet=["2024", "2023"]) == "20 30"
    assert lives_of(book, sheet="2023") == lives_of(book, recipe=OLD) == "20"
    assert [entry[:2] for entry in reading_of(book).ledger.entries()][1:] == [("file1 [2023]", 3), ("file1 [2024]", 2)]


def test_a_sheet_that_repeats_another_is_not_counted_again(lives_of, notes_of):
    book = xlsx({"Worst": [["Hours"], [5], [7]], "All": [["Hours"], [5], [7], [90]]})
    assert lives_of(book) == "5 7 90"
    assert "not 'Worst'" in notes_of(book)["other-sheets"]


def test_sheets_of_lives_can_be_told_apart(reading_of):
    book = xlsx({"Old": [["Hours"], [5], [7]], "Mk 2": [["Hours"], [50], [70]]})
    (note,) = reading_of(book).notes
    apart = reading_of(book, recipe=Recipe().cured(note.cures[0]))
    assert note.warning and apart.lives.labels[apart.recipe.by].tolist() == ["Old"] * 2 + ["Mk 2"] * 2


def test_the_sheet_that_gives_lives_wins_and_a_register_is_offered(reading_of, lives_of):
    register = [["Asset", "Install date"], *([name, DAY(2023, 11, 1)] for name in "ABCD")]
    book = xlsx({"Register": register, "Log": YEARS["2023"]})
    assert lives_of(book) == "20"
    (cure,) = next(note.cures for note in reading_of(book).notes if note.code == "unused-sheet")
    assert lives_of(book, recipe=Recipe().cured(cure)) == "30 20 50+ 50+ 50+"


def test_a_log_beats_a_longer_summary_and_a_close_rival_is_warned_of(reading_of, lives_of):
    summary = [["Month", "Failures"], *([month, 3 * month] for month in range(1, 13))]
    assert lives_of(xlsx({"Summary": summary, "Log": YEARS["2023"]})) == "20"
    reading = reading_of(xlsx({"A": [["Hours"], [5], [7], [9]], "B": [["Cycles"], [50], [70]]}))
    assert [(note.code, note.warning) for note in reading.notes] == [("other-sheets", True)]


def test_titles_that_say_what_happened_are_codes(lives_of):
    assert lives_of(xlsx({"Failed": [["Hours"], [5], [7]], "Running": [["Hours"], [50], [70]]})) == "5 7 50+ 70+"
    assert lives_of(xlsx(dict(zip(("Active", "Retired"), YEARS.values())))) == "20 30"
    book = xlsx({"Failures": YEARS["2023"], "Shutdown work": [["Asset", "Date"], ["A", DAY(2023, 12, 6)]]})
    with pytest.raises(Question, match="'Shutdown work'"):
        lives_of(book)
    assert lives_of(book, renewal="Shutdown work") == "5+ 15"


def test_a_sheet_named_for_a_text_file_is_noted():
    reading = read([Source.from_text("a.csv", "Hours\n5\n7")], Recipe(sheet="Log"))
    assert [(note.code, note.warning) for note in reading.notes] == [("idle-option", True)]
