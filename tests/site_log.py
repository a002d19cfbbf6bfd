"""Simulates the example site. To write it again: python -m tests.site_log

The log has no column for the component: as in most plants, that is in the text of the order. The truth is in `PARTS`.
"""

import csv
import io
import math
import random
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path
from statistics import NormalDist

PATH = Path(__file__).parents[1] / "resources" / "examples" / "site.csv"
HEADERS = ("Work order", "Date", "Equipment", "Type", "Description", "Downtime (h)", "Cost")
FIRST_DAY, LAST_DAY = datetime(2020, 1, 1), datetime(2026, 1, 1)
PUMPS = [f"P-{series + number}" for series in (100, 200, 300) for number in range(1, 9)]

# Its base is out of line, which shortens the lives of these parts.
BAD_ACTOR, HARSHNESS = "P-205", {"Bearing": 9, "Coupling": 4}
# From this day on the couplings are of a better make.
FIXED_PART, FIX_DAY, FIX_GAIN = "Coupling", datetime(2023, 4, 1), 5


@dataclass(frozen=True)
class Part:
    shape: float  # of its Weibull life
    scale: float  # days
    cost: float  # the median, of a failure
    hours: float
    texts: tuple[str, ...]
    planned_cost: float = 0  # where it is now and then replaced before it fails
    planned_texts: tuple[str, ...] = ()


PARTS = {
    "Seal": Part(
        3.5,
        430,
        4200,
        14,
        ("Seal leaking", "SEAL LEAK - REPLACE", "Replace leaking seal", "Seal worn, leaking badly", "seals worn"),
        700,
        ("Replace seal at shutdown", "Planned seal change"),
    ),
    "Impeller": Part(
        3,
        1150,
        8000,
        36,
        ("Impeller worn", "IMPELLER ERODED", "Replace worn impeller", "Impellor worn", "impeller cracked"),
        2400,
        ("Replace impeller at shutdown",),
    ),
    "Bearing": Part(
        1,
        1200,
        3400,
        20,
        ("Bearing noisy", "DE BEARING SEIZED", "Bearings overheating", "Replace noisy bearing", "NDE bearing seized"),
    ),
    "Coupling": Part(1, 330, 900, 4, ("Coupling broken", "COUPLING SHEARED", "Replace broken coupling")),
    "Motor": Part(1, 5500, 11_000, 70, ("Motor burnt out", "MOTOR OVERHEATING", "Replace burnt motor")),
    "Strainer": Part(1, 260, 160, 1.5, ("Strainer blocked", "Clear blocked strainer", "STRAINER CLOGGED")),
    "": Part(1, 2600, 220, 1, ("Tripped, reset", "Would not start", "No fault found", "Checked, running again")),
}
_PLANNED_SHARE, _SCATTER = 0.15, 0.35


def simulated_log(seed: int = 3) -> str:
    # Only `random()` is promised to give the same numbers in every version of Python.
    draw = random.Random(seed).random
    rows = sorted(row for pump in PUMPS for name in PARTS for row in _orders(pump, name, draw))
    text = io.StringIO()
    numbered = ((f"WO-{52_000 + 2 * place}", *row) for place, row in enumerate(rows))
    csv.writer(text, lineterminator="\n").writerows([HEADERS, *numbered])
    return text.getvalue()


def _orders(pump, name, draw) -> Iterator[tuple[str, ...]]:
    part, start = PARTS[name], FIRST_DAY
    scale = part.scale / (HARSHNESS.get(name, 1) if pump == BAD_ACTOR else 1)

    def about(median):
        return median * math.exp(_SCATTER * NormalDist().inv_cdf(draw()))

    while True:
        life = timedelta(days=scale * (-math.log(1 - draw())) ** (1 / part.shape))
        if name == FIXED_PART:
            before = min(life, max(FIX_DAY - start, timedelta()))
            life = before + FIX_GAIN * (life - before)
        shutdown = timedelta(days=part.scale * (0.4 + 0.5 * draw()))
        is_planned = part.planned_cost and draw() < _PLANNED_SHARE and shutdown < life
        when = start + (shutdown if is_planned else life)
        if when >= LAST_DAY:
            return
        texts = part.planned_texts if is_planned else part.texts
        hours, cost = (0, about(part.planned_cost)) if is_planned else (about(part.hours), about(part.cost))
        kind, text = "Preventive" if is_planned else "Breakdown", texts[int(draw() * len(texts))]
        yield f"{when:%Y-%m-%d %H:%M}", pump, kind, text, f"{hours:.1f}", f"{cost:.0f}"
        start = when + timedelta(hours=hours)


if __name__ == "__main__":
    PATH.write_bytes(simulated_log().encode())
