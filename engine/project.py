"""An engineer's work as one value, and the file that keeps it. docs/project-file.md describes the format."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path, PureWindowsPath
from typing import Any, get_args

import engine
from engine.archive import Archive, damage_refused, packed, typed
from engine.edits import Edits
from engine.edits.keys import KeyedLives
from engine.edits.record import lives_text
from engine.edits.sheet import Sheet, no_lives
from engine.edits.storage import restored_edits, stored_edits
from engine.errors import InputError
from engine.files import refuse_to_overwrite, write_atomically
from engine.fitting.options import require_choice
from engine.notes import Note
from engine.reading.lives import Layout, Lives, Reading
from engine.reading.recipe import Recipe
from engine.reading.source import Source
from engine.report_options import SECTIONS, Paper, ReportOptions
from engine.settings import Settings

SUFFIX = ".bathtub"
FORMAT, VERSION = "bathtub-project", 1
STRAY_EDITS = "stray-edits"

_LOGO = "logo"
_REPORT_TEXTS = ("title", "plant", "author", "notes", "paper")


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


def open_project(path: str | os.PathLike[str]) -> tuple[Project, Reading | None]:
    project = load_project(path)
    return project, read_project(project)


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
    if reading.layout == Layout.SURVIVORS:
        return True
    if by == "mode":
        return not any(reading.recipe.headers_of("mode"))  # the codes for failure then stand in as modes
    return reading.layout == Layout.EVENTS and by not in ("asset", "component")


def save_project(project: Project, path: str | os.PathLike[str], compress: bool = True) -> None:
    """The file ends up whole, or stays as it was."""
    target = Path(path)
    refuse_to_overwrite(target, (source.path for source in project.sources))
    edits, members = stored_edits(project.edits)
    members |= {_source_member(number): source.content for number, source in enumerate(project.sources)}
    if project.report.logo is not None:
        members[_LOGO] = project.report.logo
    contents = {
        "format": FORMAT,
        "version": VERSION,
        "saved_by": engine.__version__,
        "sources": [{"name": s.name, "renewals": s.renewals, "path": s.path} for s in project.sources],
        "recipe": project.recipe.to_dict(),
        "edits": edits,
        "settings": project.settings.to_json(),
        "custom_models": project.custom_models,
        "report": asdict(project.report) | {"logo": project.report.logo is not None},
        "example": project.example,
        "unit": project.unit,
    }
    write_atomically(target, packed(contents, members, compress))


def load_project(path: str | os.PathLike[str]) -> Project:
    """Touches no file but this one."""
    with Archive.opened(Path(path)) as archive:
        saved = archive.contents
        if saved.get("format") != FORMAT or not isinstance(saved.get("version"), int):
            raise InputError(f"{archive.name} is not a Bathtub project.")
        if saved["version"] > VERSION:
            raise InputError(f"{archive.name} was saved by a newer Bathtub. Update Bathtub to open it.")
        with damage_refused(archive.name):
            return Project(
                tuple(_source(entry, archive.read(_source_member(n))) for n, entry in enumerate(saved["sources"])),
                Recipe.from_dict(saved["recipe"]),
                restored_edits(saved["edits"], archive.read),
                _settings(saved["settings"]),
                _known_models(saved["custom_models"]),
                _report(saved["report"], archive.read(_LOGO) if saved["report"]["logo"] else None),
                typed(saved["example"], str),
                typed(saved["unit"], str),
            )


def _source_member(number: int) -> str:
    return f"sources/{number + 1}"


def _source(saved: Any, content: bytes) -> Source:
    return Source(typed(saved["name"], str), content, typed(saved["renewals"], bool), typed(saved["path"], str))


def _known_models(ids: Any) -> tuple[str, ...]:
    from engine.models.builder import find_model  # it loads scipy

    for model in typed(ids, list):
        find_model(typed(model, str))
    return tuple(ids)


def _settings(saved: Any) -> Settings:
    settings = Settings.from_json(saved)
    _known_models(list(settings.models))
    if not all(isinstance(value, int | float) for fixed in settings.fixed.values() for value in fixed.values()):
        raise InputError("A fixed parameter is not a number.")
    return settings


def _report(saved: Any, logo: bytes | None) -> ReportOptions:
    texts: dict[str, Any] = {name: typed(saved[name], str) for name in _REPORT_TEXTS}
    require_choice("The paper", texts["paper"], get_args(Paper))
    for section in saved["sections"]:
        require_choice("A section of the report", section, SECTIONS)
    return ReportOptions(**texts, logo=logo, sections=tuple(saved["sections"]))
