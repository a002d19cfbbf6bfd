"""How quickly free text gets its labels: python -m tests.benchmarks.labels"""

import random
import time

from engine.reading.files.source import Source
from engine.reading.labelling.editing import with_words
from engine.reading.labelling.labelled import Labelled
from engine.reading.read import read
from engine.reading.recipes.recipe import Recipe

TEXTS = 50_000
_FORMS = ("Replace {} {} on {}", "LH {} {} leaking, see {}", "{} {} noisy near {}", "Repair cracked {} {} - {}")


def log_of(rows: int) -> Source:
    """Nearly every text differs. Its nouns follow Zipf's law, and one in twenty has a letter missing."""
    rng = random.Random(1)
    nouns = ["".join(rng.choice(c) + rng.choice("aeiou") for c in ["bcdfgklmnprtv"] * 4) for _ in range(3_000)]
    weights = [1 / rank for rank in range(1, len(nouns) + 1)]
    drawn = (noun if rng.random() > 0.05 else noun[:3] + noun[4:] for noun in rng.choices(nouns, weights, k=3 * rows))
    lines = (
        f'P{row % 200},{2010 + row % 15}-{1 + row % 11:02}-{1 + row % 28:02},"{rng.choice(_FORMS).format(*three)}"'
        for row, three in enumerate(zip(drawn, drawn, drawn))
    )
    return Source("log.csv", "\n".join(("Asset,Date,Description", *lines)).encode())


def seconds(job) -> float:
    start = time.process_time()
    job()
    return time.process_time() - start


def measure() -> list[tuple[str, str, str]]:
    small, large, auto = log_of(TEXTS // 10), log_of(TEXTS), Recipe.from_options(labels="auto")
    read([log_of(100)], auto)
    tenth, whole = seconds(lambda: read([small], auto)), seconds(lambda: read([large], auto))
    labelled = Labelled.of(read([large]).free_text, auto.labels)
    split = with_words(labelled.rules, "component", labelled.rules.rules[0].words[:1], "Another")
    edit = seconds(lambda: labelled.under(split).groups("component"))
    return [
        (f"{TEXTS:,} texts read, with rules suggested and applied", f"{whole:.1f} s", "seconds"),
        ("Ten times the texts", f"{whole / tenth:.1f} times", "at most about 12 times"),
        ("New counts after moving the commonest word", f"{edit / whole:.2f} of that ({edit:.2f} s)", "at once"),
    ]


if __name__ == "__main__":
    for line in measure():
        print(*line, sep=" | ")
