"""Draws a chart for paper, with matplotlib and without a display."""

import io
import math
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

import matplotlib.style
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis as PrintedAxis
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Polygon
from matplotlib.textpath import text_to_path

from engine.charts import palette
from engine.charts.chart import Band, Bars, Chart, Format, Line, Mark, Points, Rule, Span
from engine.charts.drawing.fonts import families_for
from engine.charts.drawing.geometry import Frame, legend_marks, place_captions, place_tags
from engine.charts.drawing.scales import Tick, ticks
from engine.charts.drawing.thinning import thin

# Sizes are in points.
_TEXT, _SMALL, _TITLE = 8.5, 7.5, 10.0
_EDGE = 4.0
_LEGEND_ROW, _LEGEND_KEY = 11.5, 30.0
_WIDTHS = {"bold": 2.0, "normal": 1.2, "faint": 0.8}
_INK, _MUTED, _GRID, _FINE_GRID = palette.colour(None), "#59616c", "#dfe3e8", "#f0f2f4"
# Without dates, the same chart gives the same bytes.
_METADATA: dict[Format, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}

_settings_lock = threading.Lock()  # matplotlib's settings are global


def render(chart: Chart, format: Format, size_inches: tuple[float, float] = (6.5, 4.0)) -> bytes:
    """The picture is made taller than asked only if its legend would otherwise squeeze the plot."""
    with house_style("".join(_texts(chart))):
        figure = _plot(thin(chart), size_inches) if chart.marks else _apology(chart, size_inches)
        return figure_bytes(figure, format, dpi=220)


@contextmanager
def house_style(text: str = "") -> Iterator[None]:
    """Our settings in place of the user's own matplotlibrc, with fonts that can write `text`."""
    settings = {
        "font.family": families_for(text),
        "font.size": _TEXT,
        "text.color": _INK,
        "text.parse_math": False,
        "svg.hashsalt": "bathtub",
    }
    with _settings_lock, matplotlib.style.context(["default", settings]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # no font has it, and the box drawn instead says so
        yield


def figure_bytes(figure: Figure, format: Format, **options: Any) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format=format, metadata=_METADATA[format], **options)
    return content.getvalue()


def _texts(chart: Chart) -> list[str]:
    names = [text for axis in (chart.x, chart.y) for text in (axis.label, *axis.categories)]
    tags = [tag for mark in chart.marks if isinstance(mark, Points | Bars) for tag in mark.tags]
    return [chart.title, chart.caption, *names, *tags, *(mark.label for mark in chart.marks)]


def _width(text: str, size: float) -> float:
    return float(text_to_path.get_text_width_height_descent(text, FontProperties(size=size), ismath=False)[0])


def _shortened(text: str, size: float, room: float) -> str:
    """On one line, and ending in an ellipsis if it is wider than `room`."""
    text = " ".join("".join(character if character.isprintable() else " " for character in text).split())
    while len(text) > 1 and (width := _width(text, size)) > room:
        text = text[: max(0, min(len(text) - 2, int(len(text) * room / width)))] + "…"
    return text


def _titled(chart: Chart, width: float, height: float) -> Figure:
    figure = Figure(figsize=(width / 72, height / 72))
    title = _shortened(chart.title, _TITLE * 1.15, width - 2 * _EDGE)  # bold letters are wider
    figure.text(_EDGE / width, 1 - _EDGE / height, title, size=_TITLE, weight="bold", va="top")
    return figure


def _apology(chart: Chart, size_inches: tuple[float, float]) -> Figure:
    figure = _titled(chart, 72 * size_inches[0], 72 * size_inches[1])
    lines = _wrapped(chart.caption, 0.85 * 72 * size_inches[0])
    figure.text(0.5, 0.5, "\n".join(lines), color=_MUTED, ha="center", va="center", linespacing=1.4)
    return figure


def _wrapped(text: str, room: float) -> list[str]:
    lines: list[str] = []
    for word in text.split():
        if lines and _width(f"{lines[-1]} {word}", _TEXT) <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(_shortened(word, _TEXT, room))
    return lines


def _plot(chart: Chart, size_inches: tuple[float, float]) -> Figure:
    """Laid out by measuring, since the ticks depend on the room that the title and the legend leave."""
    frame, entries = Frame.of(chart), legend_marks(chart)
    width = 72 * size_inches[0]
    labels = [_shortened(mark.label, _SMALL, width - 2 * _EDGE - _LEGEND_KEY) for mark in entries]
    columns = _legend_columns(labels, width - 2 * _EDGE)
    legend_height = _LEGEND_ROW * math.ceil(len(labels) / columns) + 4 if labels else 0
    height = max(72 * size_inches[1], 0.7 * 72 * size_inches[1] + legend_height)

    bottom = _EDGE + legend_height + (28 if chart.x.label else 14)
    tall = max(10, height - bottom - (_EDGE + _TITLE + 9 if chart.title else _EDGE + 3))
    y_ticks = [
        Tick(tick.position, _shortened(tick.label, _SMALL, width / 3))
        for tick in ticks(chart.y, *frame.y, tall / _SMALL, vertical=True)
    ]
    y_label = _label_lines(chart.y.label, tall + 20)
    widest = max((_width(tick.label, _SMALL) for tick in y_ticks), default=0)
    left = _EDGE + (4 + 11 * len(y_label) if chart.y.label else 0) + widest + 6
    wide = max(10, width - left - _EDGE - 4)
    x_ticks = ticks(chart.x, *frame.x, wide / _SMALL)
    wide -= _overhang(x_ticks, frame, wide)

    figure = _titled(chart, width, height)
    axes = figure.add_axes((left / width, bottom / height, wide / width, tall / height))
    _dress(axes, frame, x_ticks, y_ticks)
    axes.set_xlabel(_shortened(chart.x.label, _TEXT, wide), color=_INK)
    axes.set_ylabel("\n".join(y_label), color=_INK, va="top")
    axes.yaxis.set_label_coords((_EDGE - left) / wide, 0.5)
    drawn = {id(mark): _draw(axes, frame, mark) for mark in chart.marks}
    _annotate(axes, frame, wide, tall)
    if entries:
        _add_legend(figure, [drawn[id(mark)] for mark in entries], labels, columns)
    return figure


def _overhang(x_ticks: list[Tick], frame: Frame, wide: float) -> float:
    """How far the last label would reach past the edge of the picture."""
    points = wide / (frame.x[1] - frame.x[0])
    return max([0, *(_width(tick.label, _SMALL) / 2 - (frame.x[1] - tick.position) * points - 6 for tick in x_ticks)])


def _label_lines(label: str, room: float) -> list[str]:
    """Where it is too long, its unit takes a second line."""
    name, bracket, unit = label.rpartition(" (")
    lines = [name, f"({unit}"] if bracket and _width(label, _TEXT) > room else [label]
    return [_shortened(line, _TEXT, room + 10) for line in lines]


def _legend_columns(labels: list[str], room: float) -> int:
    """The most that fit. Matplotlib fills column after column, the first ones with one entry more."""
    widths = [_width(label, _SMALL) + _LEGEND_KEY for label in labels]
    for columns in range(min(len(labels), 8), 1, -1):
        rows, longer = divmod(len(labels), columns)
        starts = [column * rows + min(column, longer) for column in range(columns + 1)]
        if sum(max(widths[start:end]) for start, end in pairwise(starts)) <= room:
            return columns
    return 1


def _add_legend(figure: Figure, handles: list[Artist], labels: list[str], columns: int) -> None:
    legend = figure.legend(
        handles,
        ["label"] * len(labels),  # matplotlib 3.9.0 would drop those that start with an underscore
        loc="lower center",
        ncols=columns,
        frameon=False,
        fontsize=_SMALL,
        borderpad=0,
        handlelength=2.4,
        handletextpad=0.5,
        columnspacing=1.0,
        labelspacing=0.45,
    )
    for text, label in zip(legend.get_texts(), labels):
        text.set_text(label)


def _dress(axes: Axes, frame: Frame, x_ticks: list[Tick], y_ticks: list[Tick]) -> None:
    _set_ticks(axes.xaxis, x_ticks)
    _set_ticks(axes.yaxis, y_ticks)
    axes.set_xlim(frame.x)
    axes.set_ylim(frame.y[::-1] if frame.chart.y.categories else frame.y)
    axes.set_axisbelow(True)
    axes.grid(color=_GRID, linewidth=0.5)
    axes.tick_params(length=2.5, width=0.6, pad=2.5, color=_MUTED, labelcolor=_MUTED, labelsize=_SMALL)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set(color=_MUTED, linewidth=0.6)
    minor = [tick.position for tick in x_ticks if not tick.label], [tick.position for tick in y_ticks if not tick.label]
    axes.vlines(minor[0], *frame.y, color=_FINE_GRID, linewidth=0.5, zorder=0)
    axes.hlines(minor[1], *frame.x, color=_FINE_GRID, linewidth=0.5, zorder=0)


def _set_ticks(axis: PrintedAxis, found: list[Tick]) -> None:
    major = [tick for tick in found if tick.label]
    axis.set_ticks([tick.position for tick in major], [tick.label for tick in major])


def _draw(axes: Axes, frame: Frame, mark: Mark) -> Artist:
    """Returns what stands for the mark in a legend. One z-order for all keeps the chart's own order."""
    style: dict[str, Any] = {"color": palette.colour(mark.colour), "zorder": 2}
    match mark:
        case Line():
            dashes = palette.dashes_of(mark)
            style |= {"linestyle": (0, dashes) if dashes else "-", "alpha": palette.OPACITY[mark.weight]}
            return axes.plot(*frame.line(mark), linewidth=_WIDTHS[mark.weight], **style)[0]
        case Points():
            x, y, _ = frame.points(mark)
            style |= {"marker": "x" if mark.symbol == "cross" else "o", "markersize": 3.6 if len(x) < 300 else 2.2}
            style |= {"markeredgewidth": 0} if mark.symbol == "dot" else {"markeredgewidth": 0.8, "fillstyle": "none"}
            return axes.plot(x, y, linestyle="", **style)[0]
        case Band():
            style |= {"alpha": palette.BAND_OPACITY, "linewidth": 0}
            for outline in frame.outlines(mark):
                axes.fill(*outline, **style)
            return Polygon([(0, 0)], **style)
        case Bars():
            fill = (style.pop("color"), palette.opacity_of(mark))
            return axes.fill(*frame.bars(mark), facecolor=fill, edgecolor="white", linewidth=0.6, **style)[0]
        case Span():
            start, end = frame.across([mark.start, mark.end])
            return axes.axvspan(start, end, alpha=palette.SPAN_OPACITY, linewidth=0, **style)
        case Rule():
            return axes.axvline(float(frame.across(mark.x)), linewidth=0.8, linestyle=(0, palette.DASHED), **style)


def _annotate(axes: Axes, frame: Frame, wide: float, tall: float) -> None:
    ground = {"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.8}
    for caption in place_captions(frame, frame.x, wide, lambda text: _width(_shortened(text, _SMALL, wide), _SMALL)):
        x, y = caption.left / wide, 1 - (3 + 10 * caption.row) / tall
        text = _shortened(caption.text, _SMALL, wide)
        axes.text(x, y, text, size=_SMALL, color=_MUTED, va="top", transform=axes.transAxes, bbox=ground)

    def short(text: str) -> str:
        return _shortened(text, _SMALL, wide / 2)

    for tag in place_tags(frame, (frame.x, frame.y), (wide, tall), 10, lambda text: _width(short(text), _SMALL)):
        x, y = tag.left / wide, 1 - tag.middle / tall
        axes.text(x, y, short(tag.text), size=_SMALL, va="center_baseline", transform=axes.transAxes)
