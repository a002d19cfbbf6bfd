"""An engineer's work as one value, and the lives that it gives."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path, PureWindowsPath
from typing import TYPE_CHECKING

from engine.base.notes import Note
from engine.data.lives import Lives
from engine.project.edits.keys import KeyedLives
from engine.project.edits.record import Edits, lives_text
from engine.project.edits.sheet import Sheet, no_lives
from engine.project.report_options import ReportOptions
from engine.project.settings import Settings
from engine.reading.files.source import Source
from engine.reading.reading import Reading
from engine.reading.recipes.recipe import Recipe

if TYPE_CHECKING:
    from engine.simulation.study import Study

STRAY_EDITS = "stray-edits"


@dataclass(frozen=True)
class Project:
    sources: tuple[Source, ...] = ()
    recipe: Recipe = field(default_factory=Recipe)
    edits: Edits = field(default_factory=Edits)
    settings: Settings = field(default_factory=Settings)
    custom_models: tuple[str, ...] = ()  # ids such as "series(weibull,gompertz)"
    report: ReportOptions = field(default_factory=ReportOptions)
    example: str = ""  # the id of the example that it began as
    unit: str = ""  # of lives that were typed in, where there is no source
    studies: tuple[Study, ...] = ()  # the finished ones


def project_lives(project: Project) -> tuple[Reading | None, Lives]:
    """What the sources say, and the lives to be fitted: edited, and without the excluded."""
    reading = read_project(project)
    return reading, Sheet(KeyedLives(reading.lives if reading else no_lives(project.unit)), project.edits).fitted


def read_project(project: Project) -> Reading | None:
    """Should this version read the sources otherwise than the one that saved the edits, a note says so."""
    if not project.sources:
        return None
    reading = read_sources(project.sources, project.recipe, project.edits.own_labels)
    if stray := int((KeyedLives(reading.lives).find(project.edits.touched()) < 0).sum()):
        text = (
            f"Edits to {lives_text(stray)} have no effect, since the files no longer give the lives that were edited."
        )
        return replace(reading, notes=(*reading.notes, Note(STRAY_EDITS, text, warning=True)))
    return reading


def read_sources(sources: Sequence[Source], recipe: Recipe, own_labels: Sequence[str] = ()) -> Reading:
    """The recipe may split by one of `own_labels`, which the user typed in and no file has."""
    from engine.reading.read import read  # it loads pandas, which the window's process does without

    if recipe.by in own_labels:
        return with_split(read(sources, replace(recipe, by="")), recipe.by)
    return read(sources, recipe)


def newer_sources(sources: Sequence[Source], folder: Path | None = None) -> tuple[Source, ...]:
    """The files as they are now. One that has gone is looked for in `folder`, where the project is kept."""

    def newer(source: Source) -> Source:
        if not source.path:
            return source
        beside = folder and folder / PureWindowsPath(source.path).name  # it takes either kind of slash
        moved = beside if beside and not Path(source.path).exists() and beside.is_file() else None
        return Source.from_path(moved or source.path, source.renewals)

    return tuple(map(newer, sources))


def with_split(reading: Reading, by: str) -> Reading:
    return replace(reading, recipe=replace(reading.recipe, by=by))


def split_shapes_lives(reading: Reading, by: str) -> bool:
    """Whether reading with this split gives other lives or labels than reading with none."""
    if not by:
        return False
    if reading.layout.split_shapes_lives:
        return True
    if by == "mode":
        return not any(reading.recipe.headers_of("mode"))  # the codes for failure then stand in as modes
    return reading.layout.is_log and by not in ("asset", "component")
