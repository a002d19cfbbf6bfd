"""The file that keeps a project. docs/project-file.md describes the format."""

import os
from dataclasses import asdict
from pathlib import Path
from typing import Any, get_args

import engine
from engine.base.errors import InputError
from engine.base.writing import refuse_to_overwrite, write_atomically
from engine.fitting.options import require_choice
from engine.project.archive import Archive, damage_refused, packed, typed
from engine.project.edits.storage import restored_edits, stored_edits
from engine.project.project import Project, read_project
from engine.project.report_options import SECTIONS, Paper, ReportOptions
from engine.project.settings import Settings
from engine.project.stored_studies import restored_studies, stored_studies
from engine.reading.files.source import Source
from engine.reading.reading import Reading
from engine.reading.recipes.recipe import Recipe

SUFFIX = ".bathtub"
FORMAT, VERSION = "bathtub-project", 2
_LOGO = "logo"
_REPORT_TEXTS = ("title", "plant", "author", "notes", "paper")


def open_project(path: str | os.PathLike[str]) -> tuple[Project, Reading | None]:
    project = load_project(path)
    return project, read_project(project)


def save_project(project: Project, path: str | os.PathLike[str], compress: bool = True) -> None:
    """The file ends up whole, or stays as it was."""
    target = Path(path)
    refuse_to_overwrite(target, (source.path for source in project.sources))
    edits, members = stored_edits(project.edits)
    studies, estimates = stored_studies(project.studies)
    members |= estimates | {_source_member(number): source.content for number, source in enumerate(project.sources)}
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
        "studies": studies,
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
                restored_studies(saved.get("studies", []), archive.read),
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
