"""Typesets a formula written in the subset of LaTeX that matplotlib knows."""

from engine.base.errors import InputError
from engine.charts import palette
from engine.charts.chart import Format

PNG_DPI = 384  # four pixels for each of an ordinary screen's

_MARGIN = 1.0  # points


def render(latex: str, format: Format = "svg", size: float = 11.0) -> bytes:
    """In ink on a clear ground, cropped, at `size` points. `latex` has no dollar signs; a newline starts a new line."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure
    from matplotlib.font_manager import FontProperties
    from matplotlib.patches import PathPatch
    from matplotlib.textpath import TextPath
    from matplotlib.transforms import Affine2D

    from engine.charts.drawing.printing import figure_bytes, house_style

    with house_style(), rc_context({"text.parse_math": True}):
        font = FontProperties(size=size, math_fontfamily="cm")
        try:
            # As outlines, because the box that matplotlib gives a text cuts tall fractions off.
            lines = [TextPath((0, 0), f"${line}$", prop=font) for line in reversed(latex.splitlines()) if line.strip()]
        except ValueError as error:
            raise InputError(f"Cannot typeset the formula {latex}.") from error
        figure, width, height, gap = Figure(), 0.0, 0.0, size / 2
        for line in lines:
            box = line.get_extents()
            place = Affine2D().translate(_MARGIN - box.x0, _MARGIN + height - box.y0).scale(1 / 72)
            ink = PathPatch(line, transform=place + figure.dpi_scale_trans, color=palette.colour(None), linewidth=0.15)
            figure.add_artist(ink)
            width, height = max(width, box.width), height + box.height + gap
        figure.set_size_inches((width + 2 * _MARGIN) / 72, (max(0, height - gap) + 2 * _MARGIN) / 72)
        return figure_bytes(figure, format, dpi=PNG_DPI, transparent=True)
