import pytest

from engine.plant.counting import overview_of
from engine.reading.files.source import Source
from engine.reading.read import read
from engine.reading.recipes.recipe import Recipe


@pytest.fixture(scope="session")
def history_of():
    """A log is written as text with `|` for a line break."""

    def history_of(text, **options):
        return read([Source.from_text("log.csv", text.replace("|", "\n"))], Recipe.from_options(**options)).history

    return history_of


@pytest.fixture(scope="session")
def overview(history_of):
    return lambda text, **options: overview_of(history_of(text, **options).bare())
