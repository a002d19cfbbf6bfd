"""Files are written as text with `|` for a line break, and lives as `410 780+ 0-100x3 50>200`."""

import math

import pytest

from engine.reading.files.source import Source
from engine.reading.read import read
from engine.reading.recipes.recipe import Recipe


@pytest.fixture(scope="session")
def reading_of():
    """Takes files, as text or bytes, and the command's options. A file that starts with ! holds renewals."""

    def source(number, file):
        if isinstance(file, bytes):
            return Source(f"file{number}", file)
        return Source(f"file{number}", file.removeprefix("!").replace("|", "\n").encode(), file.startswith("!"))

    def reading_of(*files, **options):
        return read([source(number, file) for number, file in enumerate(files, 1)], Recipe.from_options(**options))

    return reading_of


@pytest.fixture(scope="session")
def lives_of(reading_of):
    """As `reading_of`, but gives the lives in brief: + is a suspension, - an interval, x a count and > an entry."""

    def brief(lower, upper, entry, count):
        age = f"{lower:g}" if lower == upper else f"{lower:g}+" if upper == math.inf else f"{lower:g}-{upper:g}"
        return (f"{entry:g}>" if entry else "") + age + (f"x{count:g}" if count > 1 else "")

    def lives_of(*files, **options):
        reading = reading_of(*files, **options)
        data = reading.lives.data
        again = reading_of(*files, recipe=reading.recipe).lives.data
        assert again.upper.tolist() == data.upper.tolist(), "The resolved recipe must give the same lives."
        return " ".join(map(brief, data.lower, data.upper, data.entry, data.count))

    return lives_of


@pytest.fixture(scope="session")
def notes_of(reading_of):
    return lambda *files, **options: {note.code: str(note) for note in reading_of(*files, **options).notes}
