"""Writes an analysis to a file, in the format that its name asks for."""

from collections.abc import Sequence
from pathlib import Path

from engine.analysis.whole import Analysis, complete
from engine.errors import InputError
from engine.files import is_same_file, write_atomically
from engine.progress import part_of_progress
from engine.reading.source import Source
from engine.report_options import ReportOptions
from engine.reports.document import Report
from engine.simulation.study import Study

FORMATS = {"pdf": "PDF document", "html": "Web page", "xlsx": "Excel workbook", "json": "JSON data"}


def check_target(path: str | Path, sources: Sequence[Source]) -> str:
    """The format. What can be refused is refused before the work is done."""
    target = Path(path)
    kind = target.suffix.lower().removeprefix(".")
    if kind not in FORMATS:
        raise InputError(
            f"A report's name must end in {', '.join(f'.{kind}' for kind in FORMATS)}, and {path} does not."
        )
    if not target.absolute().parent.is_dir():
        raise InputError(f"Cannot write {path}: its folder does not exist.")
    if any(is_same_file(target, source.path) for source in sources):
        raise InputError(f"{path} is one of the files being read, and is never written over. Choose another name.")
    return kind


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
        analysis = complete(analysis, bands=True, advice="decisions" in options.sections)
    if kind == "json":
        content = json_text(analysis_as_json(analysis)).encode()
    else:
        report = describe_report(analysis, options, example, studies, with_sheets=kind == "xlsx")
        with part_of_progress(0.5, 0.5):
            content = _rendered(report, kind)
    write_atomically(path, content)


def _rendered(report: Report, kind: str) -> bytes:
    """Each renderer is slow to load, so only the one that is needed is."""
    if kind == "pdf":
        from engine.reports.pdf import render_pdf

        return render_pdf(report)
    if kind == "html":
        from engine.reports.html import render_html

        return render_html(report)
    from engine.reports.workbook import render_workbook

    return render_workbook(report)
