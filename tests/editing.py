"""Small logs, and short ways to edit their lives."""

import numpy as np

from engine.data.text_column import TextColumn
from engine.project.edits.entering import Field, enter
from engine.project.edits.keys import KeyedLives
from engine.project.edits.record import Edits
from engine.project.edits.sheet import Sheet, no_lives
from engine.project.project import Project, read_project
from engine.reading.files.source import Source
from engine.reading.recipes.recipe import Recipe

INF = float("inf")
LIVES = """\
Asset,Hours,State,Supplier
P-10,300,F,Acme
P-9,100,F,Bolt
P-2,200,S,Acme
P-1,400,F,Bolt
"""
# Its lives, in days: A 10 and 20, then running for 10; B 35, then none.
LOG = """\
Asset,Date,Event,Crew
A,2024-01-01,Failure,Day
A,2024-01-11,Failure,Night
A,2024-01-31,Failure,Day
B,2024-01-06,Failure,Day
B,2024-02-10,Failure,Day
"""


def project_of(text, **options):
    return Project((Source.from_text("pumps.csv", text),), Recipe.from_options(**options))


def sheet_of(text="", unit="", **options):
    lives = read_project(project_of(text, unit=unit or None, **options)).lives if text else no_lives(unit)
    return Sheet(KeyedLives(lives), Edits())


def typed(sheet, rows, **cells):
    """Upper-case names are fields; the others are labels."""
    columns = {Field[name] if name.isupper() else name: TextColumn.of(texts) for name, texts in cells.items()}
    return Sheet(sheet.read, enter(sheet, np.array(rows), columns))


def excluded(sheet, *rows):
    return Sheet(sheet.read, sheet.edits.excluding(sheet.keys(np.array(rows))))


def deleted(sheet, *rows):
    return Sheet(sheet.read, sheet.edits.deleting(sheet.keys(np.array(rows))))


def spans(lives):
    return list(zip(lives.data.lower.tolist(), lives.data.upper.tolist()))
