"""Charts as picture files. matplotlib loads only in the process that runs these calls."""

from pathlib import Path

from engine.base.errors import InputError
from engine.base.writing import write_atomically
from engine.charts.chart import Chart, Format

FORMATS: tuple[Format, ...] = ("png", "svg", "pdf")


def picture(chart: Chart, format: Format) -> bytes:
    from engine.charts.drawing.printing import render

    return render(chart, format)


def save_picture(chart: Chart, path: Path) -> None:
    """In the format that the file's name ends in."""
    format = next((format for format in FORMATS if path.suffix.lower() == f".{format}"), None)
    if format is None:
        raise InputError(f"Cannot save a chart as {path.name}: the name must end in .png, .svg or .pdf.")
    write_atomically(path, picture(chart, format))
