"""One history, however it is written, gives the same lives; and any bytes give lives or a clear refusal."""

import csv
import io
from contextlib import suppress
from datetime import datetime, timedelta

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.base.errors import InputError
from engine.charts.timeline import timeline_page
from engine.reading.files.source import Source
from engine.reading.ledger import Fate
from engine.reading.previewing.open_files import OpenFiles
from engine.reading.recipes.recipe import Recipe
from engine.reading.recipes.roles import ROLES
from engine.reading.tables import reading_as_json

START, END = datetime(2021, 1, 13), datetime(2024, 6, 25)
HEADERS = [
    ("Asset", "Date", "Event", "Notes"),
    ("Equipment", "Malfunct. start", "Notifictn type", "Description"),
    ("ASSETNUM", "REPORTDATE", "WORKTYPE", "DESCRIPTION"),
    ("Anlage", "Datum", "Art", "Bemerkung"),
]
WORDS = [("install", "failure", "overhaul", "inspection"), ("Einbau", "Störung", "Überholung", "Prüfung")]
DATE_FORMS = [
    lambda when: f"{when:%Y-%m-%d %H:%M}",
    lambda when: f"{when:%d.%m.%Y %H:%M:%S}",
    lambda when: f"{when.month}/{when.day}/{when:%y %I:%M %p}",
    lambda when: f"{when:%d-%b-%Y %H:%M}",
    lambda when: f"{when + timedelta(hours=2):%Y-%m-%dT%H:%M:%S}+02:00",
    lambda when: f"{(when - datetime(1899, 12, 30)) / timedelta(days=1):.7f}",
]
NOTES = ["", "ok", 'a 3" pipe', "seal, then; more", "two\nlines", "größer"]


def simulated(random):
    """The rows of a log, and the lives that they stand for, as (asset, hours, whether it failed)."""
    rows, lives = [], []
    for asset in random.sample(["P-1", "p-10", "007", "7", "Lüfter 2"], random.randint(2, 5)):
        began = START + timedelta(hours=random.randrange(500))
        rows += [(asset, began, 0), (asset, END, 3)]
        while (when := began + timedelta(hours=(hours := random.randint(1, 12_000)))) < END:
            kind = random.choice([1, 1, 2])
            rows += [(asset, when, kind), *[(asset, when, 2)] * (random.random() < 0.2)]
            lives.append((asset.casefold(), hours, kind == 1))
            began = when
        lives.append((asset.casefold(), (END - began) / timedelta(hours=1), False))
    return rows, sorted(lives)


def written(rows, random):
    headers, words, date_form = random.choice(HEADERS), random.choice(WORDS), random.choice(DATE_FORMS)
    is_workbook, order = random.random() < 0.2, random.sample(range(4), 4)

    def spelled(text):
        return random.choice([text, text.upper(), f" {text} "])

    body = [
        [spelled(asset), when if is_workbook else date_form(when), spelled(words[kind]), random.choice(NOTES)]
        for asset, when, kind in rows
    ]
    body = [[row[place] for place in order] for row in body] + [[]] * random.randrange(3)
    random.shuffle(body)
    table = [*random.choice([[], [["Report of the plant"], []]]), [headers[place] for place in order], *body]
    if is_workbook:
        file = io.BytesIO()
        with xlsxwriter.Workbook(file, {"default_date_format": "m/d/yy h:mm", "in_memory": True}) as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(table):
                sheet.write_row(number, 0, row)
        return file.getvalue()
    text, quoting = io.StringIO(), random.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(text, delimiter=random.choice(",;\t|"), quoting=quoting).writerows(table)
    ended = text.getvalue().replace("\r\n", random.choice(["\r\n", "\n", "\r"]))
    return ended.encode(random.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


@settings(max_examples=100)
@given(st.randoms(use_true_random=True))
def test_one_history_in_many_spellings_gives_the_same_lives(reading_of, random):
    rows, expected = simulated(random)
    reading = reading_of(written(rows, random), unit="hours")
    data, counts = reading.lives.data, reading.ledger.counts
    assets = (asset.casefold() for asset in reading.lives.labels["asset"].tolist())
    assert sorted(zip(assets, data.lower.round(6).tolist(), (~data.is_suspended).tolist())) == expected
    assert sum(counts.values()) == len(rows)
    assert (counts[Fate.USED], counts[Fate.IGNORED]) == (len(expected), sum(kind == 3 for *_, kind in rows))
    sources = {row for life in range(len(data)) for row in reading.lives.origins.ledger_rows(life).tolist()}
    assert len(sources) == counts[Fate.USED] + counts[Fate.MERGED]


def read_or_refused(content, recipe):
    """Goes as far as the window and the command do. Any error but a refusal fails the test."""
    with suppress(InputError):
        files = OpenFiles([Source("file", content)], recipe)
        reading = files.reading(recipe)
        assert reading or files.preview(recipe).obstacle
        if reading:
            assert sum(reading_as_json(reading)["ledger"].values()) == files.outlines()[0].length
            assert timeline_page(files, recipe, 0)[0].marks


@settings(max_examples=150)
@given(st.sampled_from([b"", b"PK\x03\x04", b"\xff\xfe", b"<table>", b"time\n"]), st.binary(max_size=200))
def test_arbitrary_bytes_give_lives_or_a_refusal(start, content):
    read_or_refused(start + content, Recipe())


CELLS = [
    ["0", "1"],
    ["0", "5", "12.5", "1,200", "-3", "1e400", "1e99", "410+", "<3", "inf", "2 days", "7 km", "9" * 40, "٣"],
    ["2024-01-15", "2024-01-16 12:00", "2024-03-01", "03/04/2024", "13/01/24", "9999-12-31", "45000", "1901-01-01"],
    ["F", "S", "failure", "overhaul", "install", "end", "running", "restored", "repair"],
    ["A", "B", "a"],
    ["12:30", "0:00", "25:61"],
    ["A-1", "A 1", "B2", "A-1 and B2", "TBD", "0"],
    ["down", "up", "left", "right", "interval"],
]
OPTIONS = [
    *({"since": value} for value in ("2024-01-16", "3")),
    *({"until": value} for value in ("2024-02-01", "last", "6")),
    *({"by": value} for value in ("asset", "mode", "event")),
    *({"failure": (value,)} for value in ("F", "1")),
    {"merge": "2d"},
    {"clock": "meter"},
    {"unit": "hours"},
    {"date_order": "dmy"},
    {"all_positions": True},
    {"retired": (("A-1", ""), ("A", "2024-01-16"))},
    {"rules": 1},
]
FILES = [
    {"time": 1, "status": 3, "count": 0, "entry": 1, "mode": 4},
    {"lower": 1, "upper": 1, "failures": 0, "suspensions": 1},
    {"failures": 1, "suspensions": 1, "time": 1, "survivors": 1},
    {"installed": 2, "removed": 2, "status": 3, "asset": 4},
    {"date": 2, "event": 3, "asset": 4, "component": 4, "restored": 2, "installed": 2, "meter": 1, "time": 5},
    {"age": 1, "event": 3, "asset": 4, "mode": 4},
    {"date": 2, "asset": 6, "line": 4, "event": 7, "end time": 5, "downtime": 1, "cost": 1, "created on": 2},
    {"asset": 6, "hours": 1, "failures": 1, "censoring": 7, "serial": 4},
]


def jumble(random):
    """A table whose headers make sense and whose cells often do not, with a recipe that may not suit it."""
    kinds = {header: kind for header, kind in random.choice(FILES).items() if random.random() < 0.8} or {"time": 1}
    strays = ["", "", "NA", '"', *(cell for cells in CELLS for cell in cells[:2])]
    rows = [
        [random.choice(CELLS[kind] if random.random() < 0.85 else strays) for kind in kinds.values()]
        for _ in range(random.randint(1, 9))
    ]
    options = {name: value for option in random.sample(OPTIONS, random.randrange(3)) for name, value in option.items()}
    columns = tuple((random.choice(ROLES), random.choice(list(kinds))) for _ in range(random.random() < 0.3))
    return "\n".join(map(";".join, [list(kinds), *rows])).encode(), Recipe(columns, **options)


@pytest.mark.filterwarnings("error")
@settings(max_examples=250)
@given(st.randoms(use_true_random=True))
def test_jumbled_tables_give_lives_or_a_refusal(random):
    read_or_refused(*jumble(random))
