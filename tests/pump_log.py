"""Simulates the example log. To write it again: python -m tests.pump_log

Every life ends at the first of three competing causes, so the pooled hazard is a bathtub.
"""

import math
import random
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

PATH = Path(__file__).parents[1] / "resources" / "examples" / "pumps.csv"
HEADERS = ("Work order", "Pump", "Component", "Date", "Event", "Failure mode", "Restored", "Area")
FIRST_DAY, LAST_DAY = datetime(2019, 1, 7, 8), datetime(2025, 12, 31, 16)
AREAS = {"Cooling water": 100, "Boiler feed": 200, "Transfer": 300}
PUMPS_IN_AREA = 10
BAD_ACTOR = "P-207"

# For each cause: its Weibull shape, and its scale in days.
CAUSES = {
    "Seal": {"Poor fitting": (0.5, 2600), "Dry running": (1, 5000), "Face wear": (5.5, 760)},
    "Bearing": {"Misalignment": (0.5, 3400), "Contamination": (1, 5000), "Fatigue": (5.5, 830)},
}

# A date that was never filled in, and a slip in the year of a repair.
UNUSABLE = (
    (datetime(2021, 6, 14), ["P-104", "Seal", "unknown", "failure", "Dry running", "", "Cooling water"]),
    (
        datetime(2024, 1, 9),
        ["P-302", "Bearing", "2024-01-09 06:40", "failure", "Contamination", "2023-01-10 14:00", "Transfer"],
    ),
)

Event = tuple[datetime, str, str, datetime | None]  # when, what, the failure mode, and when it ran again


def simulated_log(seed: int = 7) -> str:
    # Only `random()` is promised to give the same numbers in every version of Python.
    draw = random.Random(seed).random
    rows = list(UNUSABLE)
    for area, series in AREAS.items():
        for pump in (f"P-{series + number + 1}" for number in range(PUMPS_IN_AREA)):
            installed = FIRST_DAY + timedelta(days=int(600 * draw()))
            inspections = _inspections(installed, draw)
            histories = {"": inspections} | {part: _history(pump, part, installed, draw) for part in CAUSES}
            for part, events in histories.items():
                for when, event, mode, restored in events:
                    rows.append((when, [pump, part, _written(when), event, mode, _written(restored), area]))
    rows.sort()
    lines = [HEADERS, *((f"WO-{41_000 + 3 * place}", *cells) for place, (_, cells) in enumerate(rows))]
    return "".join(f"{','.join(line)}\n" for line in lines)


def _history(pump, part, start, draw) -> Iterator[Event]:
    yield start, "installed", "", None
    harshness = 4 if pump == BAD_ACTOR else 1
    while True:
        ages = {
            mode: scale / harshness * (-math.log(1 - draw())) ** (1 / shape)
            for mode, (shape, scale) in CAUSES[part].items()
        }
        ages[""] = 250 + 500 * draw() if draw() < 0.15 else math.inf  # a shutdown gives the chance of an overhaul
        mode = min(ages, key=ages.get)
        end = start + timedelta(minutes=10 * math.ceil(ages[mode] * 144))
        start = end + timedelta(hours=6 + int(60 * draw()))
        if start > LAST_DAY:
            return
        yield end, "failure" if mode else "overhaul", mode, start


def _inspections(installed, draw) -> Iterator[Event]:
    """Every autumn or so, and all pumps at the end, which tells the reader how long they were watched."""
    for year in range(installed.year + 1, LAST_DAY.year, 2):
        yield datetime(year, 9, 1, 9) + timedelta(days=int(60 * draw())), "inspection", "", None
    yield LAST_DAY, "inspection", "", None


def _written(moment: datetime | None) -> str:
    return f"{moment:%Y-%m-%d %H:%M}" if moment else ""


if __name__ == "__main__":
    PATH.write_bytes(simulated_log().encode())
