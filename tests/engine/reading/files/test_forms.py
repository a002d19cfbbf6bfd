"""From bytes to cells: encodings, separators, quotes, titles, totals, workbooks and limits."""

import csv
import datetime
import io
import zipfile

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.base.errors import Cancelled, InputError
from engine.base.progress import watched_by
from engine.reading.files import limits, quoting
from engine.reading.files.delimited import split_text
from engine.reading.files.source import Source
from engine.reading.ledger import Fate
from engine.reading.read import read_tables
from engine.reading.recipes.recipe import Recipe


def rows_of(text):
    (table,) = read_tables([Source.from_text("file", text)], Recipe())
    return [list(row) for row in zip(*(column.tolist() for column in table.columns))]


def workbook(sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd/mm/yyyy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return file.getvalue()


@pytest.mark.parametrize(
    "file",
    [
        "Hours,Status|410,F|780,S|1200,F",
        "Hours;Status|410,0;F|780;S|1.200,0;F",
        "Hours\tStatus|410\tF|780\tS|1 200\tF",
        'Hours,Status|410,F|780,S|"1,200",F',
        "sep=;|Hours;Status|410;F|780;S|1200;F",
        "Hours   Status|410     F|780     S|1200    F",
        "410 F|780 S|1200 F",
        '"Hours", "Status"|"410" , "F"|780,s|1.2e3, f ',
        "Bench test|Plant 4||Hours,Status|410,F||780,S|1200,F|Total,2390||Printed by the system",
        "Hours,Status|410,F|Hours,Status|780,S|1200,F",
        "Time,Status|(h),-|410,F|780,S|1200,F",
        "Time,Status|410 h,F|780hrs,S|50 days,F",
        "Hours,Status,,|410,F,,|780,S|1200,F,",
        "Hours,Status|410,F|780,S|1200,F|2390,",
        "410|780+|1200",
        "410F|780S|1200F",
        "410|780*|1200",
        "<table><tr><th>Hours<th>Status<tr><td>410<td>F<tr><td>780<td>S<tr><td>1200<td>F</table>",
    ],
)
def test_ordinary_forms_give_the_same_lives(lives_of, file):
    assert lives_of(file) == "410 780+ 1200"


@pytest.mark.parametrize(
    ("file", "lives"),
    [
        ("12, 30, 55, 90", "12 30 55 90"),
        ("12,5|13|20,25", "12.5 13 20.25"),
        ("1,200|950|2,300", "1200 950 2300"),
        ("Hours|410|780|100||1290", "410 780 100"),
        ("Hours|1.250|0.125", "1.25 0.125"),
        ("Zeit;Art|1,250;F|0,125;F", "1.25 0.125"),
        ("Zeit;Art|1.250;F|950;F", "1250 950"),
        ("Hours|1|2|3|6", "1 2 3 6"),
        ("Test 1|410|780", "410 780"),
        ("Hours|410:30|12:15", "410.5 12.25"),
    ],
)
def test_bare_lists(lives_of, file, lives):
    assert lives_of(file) == lives


def test_a_list_in_which_every_number_has_a_comma_is_asked_about(lives_of):
    with pytest.raises(InputError, match=r"--decimal comma.*--decimal point"):
        lives_of("1,200|1,950")
    assert lives_of("1,200|1,950", decimal="comma") == "1.2 1.95"
    assert lives_of("1,200|1,950", decimal="point") == "1200 1950"


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((code, "Lüfter Süd") for code in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252")),
        ("cp1251", "Насос охлаждения воды"),
        ("cp932", "冷却水ポンプの軸受"),
    ],
)
def test_encodings(reading_of, encoding, name):
    text = f"Asset;Hours\r\n{name};410\r\n{name};12\r\n"
    assert reading_of(text.encode(encoding)).lives.labels["asset"].tolist() == [name, name]


@pytest.mark.parametrize(
    ("written", "cell"),
    [
        ('"Seal, drive end"', "Seal, drive end"),
        ('"3"" pipe"', '3" pipe'),
        ('3" pipe', '3" pipe'),
        ('"never closed', "never closed"),
        ('"two\nlines"', "two\nlines"),
        ("seal, not quoted", "seal,not quoted"),
    ],
)
@pytest.mark.parametrize("block", [1, 300_000])
def test_odd_quotes_and_commas_cost_no_row(monkeypatch, written, cell, block):
    monkeypatch.setattr(quoting, "_BLOCK", block)
    text = f'Hours,Text,Status\n1,a b,F\n2,{written},S\n3,"c, d",F\n4,e f,F\n'
    assert rows_of(text) == [["1", "a b", "F"], ["2", cell, "S"], ["3", "c, d", "F"], ["4", "e f", "F"]]


@settings(max_examples=60)
@given(
    st.lists(st.lists(st.text('ab é,;"\n', max_size=20), min_size=1, max_size=4), min_size=1, max_size=6), st.booleans()
)
def test_what_the_csv_module_writes_is_read_back(rows, quote_all):
    file = io.StringIO()
    csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL).writerows(rows)
    grid = split_text("file", f"sep=,\n{file.getvalue()}")
    width = max(map(len, rows))
    expected = [[cell.strip() for cell in row] + [""] * (width - len(row)) for row in rows]
    assert [grid.row(index) for index in range(1, len(grid))] == expected


def test_a_large_file_keeps_every_cell():
    rows = [[str(n), f"Asset with a long name {n % 35_000}", f"{n / 8}", "x" * (n % 300)] for n in range(70_000)]
    assert rows_of("Id,Asset,Hours,Text\n" + "\n".join(map(",".join, rows))) == rows


def test_rows_are_numbered_as_in_the_file(reading_of):
    ledger = reading_of("Title||Hours,Status|410,F||n/a,F|780,S|Total,1190").ledger
    assert [(entry.row, entry.fate) for entry in ledger.entries()] == [
        (4, Fate.USED),
        (6, Fate.LEFT_OUT),
        (7, Fate.USED),
    ]
    assert [(entry.row, entry.reason) for entry in ledger.skipped] == [(1, "a title"), (8, "a total")]


def test_a_workbook_gives_the_sheet_that_holds_the_data(lives_of):
    log = [["Asset", "Date", "Time"], *(["007", datetime.date(2024, 1, day), datetime.time(day)] for day in (1, 7))]
    book = workbook({"Read me": [["Exported for you"], ["by the plant"]], "Log": log, "Test": [["Value"], [5]]})
    assert lives_of(book) == "6.25"
    assert lives_of(book, sheet="test") == "5"
    with pytest.raises(InputError, match="'Read me', 'Log', 'Test'"):
        lives_of(book, sheet="Other")


def test_an_open_document_spreadsheet(lives_of):
    cells = ['office:value-type="string"><text:p>Hours</text:p>']
    cells += [f'office:value-type="float" office:value="{value}">' for value in (410, 12.125)]
    rows = "".join(f"<table:table-row><table:table-cell {cell}</table:table-cell></table:table-row>" for cell in cells)
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content><table:table table:name="A">{rows}</table:table></office:document-content>',
        )
    assert lives_of(file.getvalue()) == "410 12.125"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"time,status\n", "no rows of data"),
        (bytes(range(256)) * 4, "not a text file"),
        (b"%PDF-1.7\n", "not a text file"),
        (workbook({"A": [[1]]})[:500], "damaged"),
        (b"name,colour\nAnn,red\n", "No column"),
        (b"1\n" * (limits.MAX_ROWS + 2), "past the limit of 5,000,000"),
        (b"time,status" + b",x" * limits.MAX_COLUMNS + b"\n1,F\n", "past the limit of 1,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_refused_clearly(reading_of, content, message):
    with pytest.raises(InputError, match=message):
        reading_of(content)


def test_a_workbook_that_unpacks_past_the_limit_is_refused(reading_of, monkeypatch):
    book = workbook({"A": [[1] * 50] * 500})
    monkeypatch.setattr(limits, "MAX_BYTES", 2 * len(book))
    with pytest.raises(InputError, match="when unpacked"):
        reading_of(book)


def test_reading_reports_progress_and_can_be_cancelled(reading_of):
    def cancel(_):
        raise Cancelled

    shares = []
    with watched_by(shares.append):
        reading_of("Asset,Date|A,2024-01-15|A,2024-02-15")
    known = [share for share in shares if share is not None]
    assert known == sorted(known) and known[-1] == 1
    with watched_by(cancel), pytest.raises(Cancelled):
        reading_of("Hours|410")
