"""Writes an analysis to a file, in the format that its name asks for."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from engine.analysis.analysis import Analysis
from engine.analysis.pipeline import complete
from engine.analysis.site.site import asks_of_model
from engine.base.progress import part_of_progress
from engine.base.writing import checked_kind, refuse_to_overwrite, write_atomically
from engine.project.report_options import ReportOptions
from engine.reading.files.source import Source
from engine.reports.formats.writing import REPORT_FORMATS, render
from engine.simulation.study import Study

FORMATS = REPORT_FORMATS | {"json": "JSON data"}


def check_target(path: str | Path, sources: Sequence[Source]) -> str:
    """Its format."""
    kind = checked_kind(path, FORMATS)
    refuse_to_overwrite(path, (source.path for source in sources))
    return kind


def needs_of_report(analysis: Analysis, options: ReportOptions) -> dict[str, Any]:
    """For `complete`. A site report draws no band, and puts to each group's model only what the user asked."""
    is_site = bool(analysis.by and analysis.history)
    is_asked = not is_site or any(asks_of_model(group) for group in analysis.detailed)
    return {"bands": not is_site, "advice": is_asked and "decisions" in options.sections}


def export_report(
    analysis: Analysis,
    options: ReportOptions,
    path: str | Path,
    example: str = "",
    studies: Sequence[Study] = (),
) -> None:
    """Finishes the analysis first, if it needs that. The file ends up whole, or stays as it was."""
    from engine.reports.as_json import analysis_as_json, json_text
    from engine.reports.content import describe_report

    kind = check_target(path, analysis.sources)
    with part_of_progress(0, 0.5):
        analysis = complete(analysis, **needs_of_report(analysis, options), every_model=kind == "json")
    if kind == "json":
        content = json_text(analysis_as_json(analysis)).encode()
    else:
        report = describe_report(analysis, options, example, studies, with_sheets=kind == "xlsx")
        with part_of_progress(0.5, 0.5):
            content = render(report, kind)
    write_atomically(path, content)
