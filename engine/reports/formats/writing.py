"""A report in the format that a file's name asks for."""

from engine.reports.document import Report

REPORT_FORMATS = {"pdf": "PDF document", "html": "Web page", "xlsx": "Excel workbook"}


def render(report: Report, kind: str) -> bytes:
    """Each renderer is slow to load, so only the one that is needed is."""
    if kind == "pdf":
        from engine.reports.formats.pdf import render_pdf

        return render_pdf(report)
    if kind == "html":
        from engine.reports.formats.html import render_html

        return render_html(report)
    from engine.reports.formats.workbook import render_workbook

    return render_workbook(report)
