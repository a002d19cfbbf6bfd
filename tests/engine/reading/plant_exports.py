"""One simulated plant, its true lives, and its records as exports with a plant's habits would give them."""

import csv
import gzip
import io
import json
from collections import defaultdict
from datetime import datetime, timedelta
from typing import NamedTuple

import xlsxwriter

from engine.reading.files.source import Source

START, END, HOUR = datetime(2021, 1, 13), datetime(2024, 6, 25), timedelta(hours=1)
HEADERS = [
    {"asset": "Equipment", "date": "Failure date", "back": "Restored", "event": "Event", "place": "Line"},
    {"asset": "Anlage", "date": "Störungsbeginn", "back": "Störungsende", "event": "Art", "place": "Werk"},
    {"asset": "Equipo", "date": "Inicio de avería", "back": "Fin de avería", "event": "Tipo", "place": "Planta"},
]


class Stop(NamedTuple):
    asset: str
    start: datetime
    back: datetime
    kind: str


class Life(NamedTuple):
    asset: str
    start: datetime
    end: datetime
    failed: bool

    @property
    def hours(self):
        return (self.end - self.start) / HOUR


def simulated_plant(random):
    """Four fans, each down for some hours at a time. Now and then the first two trip together."""
    assets, days = [f"FN-{number}" for number in (211, 212, 213, 214)], (END - START).days
    stops = []
    for day in sorted(random.sample(range(3, days - 3, 3), 90)):
        start = START + timedelta(days=day, minutes=15 * random.randrange(1, 96))
        back, kind = (
            start + timedelta(minutes=15 * random.randint(1, 80)),
            random.choice(["failure"] * 3 + ["overhaul"]),
        )
        struck = assets[:2] if random.random() < 0.1 else [random.choice(assets)]
        stops += [Stop(asset, start, back, kind) for asset in struck]
    lives = []
    for asset in assets:
        own = [stop for stop in stops if stop.asset == asset]
        starts, ends = [START, *(stop.back for stop in own)], [*(stop.start for stop in own), END]
        lives += map(Life, [asset] * len(starts), starts, ends, [*(stop.kind == "failure" for stop in own), False])
    return stops, lives


# Of each group, an export has at most one habit.
HABITS = (
    ("spelt several ways", "name in two columns", "a file for each asset"),
    ("two in a cell", "name in two columns", "a file for each asset"),
    ("stand-ins", "a file for each asset"),
    ("clocks apart", "clocks with a point", "past midnight", "down and up", "durations", "date in three columns"),
    ("a file for each asset", "a file for each year", "a sheet for each year", "renewals apart"),
    ("a sheet for each year", "json", "gzip"),
    ("down and up", "renewals apart"),
    ("cancelled orders",),
    ("future orders",),
    ("a register",),
)
ALL_HABITS = tuple(dict.fromkeys(habit for group in HABITS for habit in group))


def go_together(habits):
    return all(len(set(habits) & set(group)) < 2 for group in (*HABITS, ("a register", "a file for each asset")))


def export(stops, habits, random):
    """The files, the options that only the user can know, and the flags that answer what the files leave open."""
    words, options, answers = random.choice(HEADERS), {"unit": "hours"}, []
    if "future orders" not in habits:
        options["until"] = f"{END:%Y-%m-%d}"
    if "a register" not in habits:
        options["since"] = f"{START:%Y-%m-%d}"
    rows = [
        row for stop, status in _orders(stops, habits, random) for row in _rows(stop, status, habits, words, random)
    ]
    if "cancelled orders" in habits:
        answers.append('--exclude "System status=DLFL"')
    if "name in two columns" in habits:
        answers.append(f"--column asset={words['asset']}+{words['place']}")
    tables = defaultdict(list)
    for stop, row in rows:
        tables[_file_of(stop, habits)].append(row)
    if "renewals apart" in habits:
        tables = {name: [_without(row, words["event"]) for row in own] for name, own in tables.items()}
        answers.append(f"--renewals overhaul{_suffix(habits)}")
    sources = _sources(tables, habits)
    if "a register" in habits:
        assets = sorted({stop.asset for stop in stops})
        register = [_name(asset, habits, words, random) | {"Installed": f"{START:%Y-%m-%d}"} for asset in assets]
        sources.append(Source("register.csv", _csv(register)))
    return sources, options, answers


def _orders(stops, habits, random):
    orders = [(stop, "TECO CNF") for stop in stops]
    if "two in a cell" in habits:
        together = defaultdict(list)
        for stop in stops:
            together[stop[1:]].append(stop.asset)
        orders = [
            (Stop(random.choice([" and ", ", ", "/"]).join(own), *rest), "TECO") for rest, own in together.items()
        ]

    def false(asset, year):
        start = datetime(year, random.randint(2, 11), random.randint(13, 28), 9, 15)
        return Stop(asset, start, start + HOUR, "failure")

    if "stand-ins" in habits:
        orders += [(false(name, 2022), "TECO") for name in ("Unknown", "TBD", "0", "-")]
    if "cancelled orders" in habits:
        orders += [(false(stop.asset, 2023), "CLSD DLFL NMAT") for stop in stops[:3]]
    if "future orders" in habits:
        orders += [(false(stop.asset, 2026)._replace(kind="overhaul"), "CRTD") for stop in stops[:3]]
    return orders


def _name(asset, habits, words, random):
    if "a file for each asset" in habits:
        return {}
    if "name in two columns" in habits and asset.startswith("FN"):
        number = int(asset[-1])
        return {words["asset"]: f"Fan{'AB'[number % 2]}", words["place"]: "North" if number > 2 else "South"}
    name = asset.replace("-", random.choice(["-", " ", "", "_"])) if "spelt several ways" in habits else asset
    return {words["asset"]: name} | ({words["place"]: "North"} if "name in two columns" in habits else {})


def _rows(stop, status, habits, words, random):
    start, back, stamp = stop.start, stop.back, "%Y-%m-%d %H:%M"
    rest = _name(stop.asset, habits, words, random) | {words["event"]: stop.kind}
    rest |= {"System status": status} if "cancelled orders" in habits else {}
    rest |= {"Created on": f"{min(start - 30 * HOUR, END):%Y-%m-%d}"} if "future orders" in habits else {}
    if "down and up" in habits:
        yield stop, rest | {words["date"]: f"{start:{stamp}}", words["event"]: stop.kind.replace("failure", "down")}
        yield stop, rest | {words["date"]: f"{back:{stamp}}", words["event"]: "up"}
        return
    times = {words["date"]: f"{start:{stamp}}", words["back"]: f"{back:{stamp}}"}
    if habits & {"clocks apart", "clocks with a point"}:
        clock = "%H:%M" if "clocks apart" in habits else "%H.%M"
        times = {words["date"]: f"{start:%Y-%m-%d}", words["back"]: f"{back:%Y-%m-%d}"}
        times |= {"Start time": f"{start:{clock}}", "End time": f"{back:{clock}}"}
    elif "past midnight" in habits:
        times = {words["date"]: f"{start:%Y-%m-%d}", "From": f"{start:%H:%M}", "Until": f"{back:%H:%M}"}
    elif "durations" in habits:
        times["TTR"] = str(back - start)
    elif "date in three columns" in habits:
        times = {"Year": start.year, "Month": start.month, "Day": start.day, "Start time": f"{start:%H:%M}"}
        times["End time"] = f"{back:%H:%M}"
    yield stop, rest | times


def _file_of(stop, habits):
    if habits & {"a file for each year", "a sheet for each year"}:
        return str(stop.start.year)
    return stop.asset if "a file for each asset" in habits else stop.kind if "renewals apart" in habits else "log"


def _without(row, header):
    return {name: cell for name, cell in row.items() if name != header}


def _suffix(habits):
    return ".json" if "json" in habits else ".csv.gz" if "gzip" in habits else ".csv"


def _sources(tables, habits):
    if "a sheet for each year" in habits:
        file = io.BytesIO()
        with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
            for name, rows in tables.items():
                sheet = book.add_worksheet(name)
                for number, cells in enumerate([rows[0].keys(), *(row.values() for row in rows)]):
                    sheet.write_row(number, 0, cells)
        return [Source("log.xlsx", file.getvalue())]
    written = {".json": lambda rows: json.dumps(rows).encode(), ".csv.gz": lambda rows: gzip.compress(_csv(rows))}
    suffix = _suffix(habits)
    return [Source(name + suffix, written.get(suffix, _csv)(rows)) for name, rows in tables.items()]


def _csv(rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0].keys())
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


def in_layout(layout, stops, lives, random):
    """The same lives in another layout, and the options that it needs."""
    words, hours = {True: "failed", False: "suspended"}, defaultdict(float)
    failed, survived = ([life.hours for life in lives if life.failed is kind] for kind in (True, False))
    if layout == "lives":
        rows = [{"Fan": life.asset, "Life (h)": life.hours, "Status": words[life.failed]} for life in lives]
    elif layout == "intervals":
        rows = [{"Lower (h)": life.hours, "Upper (h)": life.hours if life.failed else ""} for life in lives]
    elif layout == "two lists":
        rows = [{"Failures (h)": a, "Suspensions (h)": b} for a, b in zip(failed, survived + [""] * len(failed))]
    elif layout == "counts by age":
        ages = sorted({*failed, *survived, 1.0})
        rows = [{"Hours": age, "Failures": failed.count(age), "Suspensions": survived.count(age)} for age in ages]
        rows[0]["Suspensions"] = 0
        return [Source("counts.csv", _csv(rows))], {"column": ["time=Hours", "failures=Failures"]}
    elif layout == "groups side by side":
        cells = [f"{life.hours}{'+' * (not life.failed)}" for life in lives] + [""]
        rows = [{"A (h)": a, "B (h)": b} for a, b in zip(cells[::2], cells[1::2])]
        return [Source("groups.csv", _csv(rows))], {"column": "time=A (h)+B (h)"}
    elif layout == "service records":
        rows = [{"Fan": a, "Installed": start, "Removed": end, "Status": words[kind]} for a, start, end, kind in lives]
    else:
        rows = [
            {"Fan": life.asset, "Date": START, "Hour meter": 0.0, "Event": "install"}
            for life in lives
            if life.start == START
        ]
        for life in lives:
            hours[life.asset] += life.hours
            event = "failure" if life.failed else "reading" if life.end == END else "overhaul"
            rows.append({"Fan": life.asset, "Date": life.end, "Hour meter": hours[life.asset], "Event": event})
        if layout == "log by age":
            rows = [{"Fan": row["Fan"], "Age (h)": row["Hour meter"], "Event": row["Event"]} for row in rows]
            return [Source("ages.csv", _csv(rows))], {}
        if layout == "log with a new meter":
            own = [row for row in rows if row["Fan"] == stops[0].asset]
            worn = own[len(own) // 2]["Hour meter"]
            for row in own[len(own) // 2 + 1 :]:
                row["Hour meter"] -= worn
        return [Source("meter.csv", _csv(rows))], {"clock": "meter"}
    random.shuffle(rows)
    return [Source("lives.csv", _csv(rows))], {"unit": "hours"}
