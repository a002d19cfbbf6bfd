"""The colours and dashes that tell marks apart, on paper and on screen."""

from engine.charts.chart import Bars, Colour, Line, Weight

# Petroff's ten colours for colour-blind readers (arXiv:2107.02270). The palest are darkened for a light ground, and the
# darkest lightened for a dark one.
_ON_LIGHT = (
    "#3f90da",
    "#f5a300",
    "#bd1f01",
    "#832db6",
    "#94a4a2",
    "#a96b59",
    "#e76300",
    "#5fcbd3",
    "#b9ac70",
    "#626776",
)
_ON_DARK = (
    "#4d9fe8",
    "#ffb62e",
    "#d63a2a",
    "#9a4fd6",
    "#a3b3b1",
    "#b07866",
    "#f07618",
    "#6fd2da",
    "#c4b87c",
    "#7c8190",
)

# Lengths of dash and gap, in line widths. The first is a solid line.
_DASHES: tuple[tuple[float, ...], ...] = ((), (6, 2), (1, 1.5), (6, 2, 1, 2), (6, 2, 1, 2, 1, 2), (12, 3))
DASHED = (3.0, 2.5)

OPACITY: dict[Weight, float] = {"bold": 1.0, "normal": 1.0, "faint": 0.7}
BAND_OPACITY = 0.18
SPAN_OPACITY = 0.1


def colour(place: Colour, dark: bool = False) -> str:
    """As #rrggbb, for a light or a `dark` ground."""
    if place is None:
        return "#e3e6ea" if dark else "#23282f"
    colours = _ON_DARK if dark else _ON_LIGHT
    return colours[place % len(colours)]


def opacity_of(bars: Bars) -> float:
    return 0.7 if bars.solid else 0.3


def dashes(place: Colour) -> tuple[float, ...]:
    """With `colour`, this gives each of the first sixty places a look of its own."""
    return () if place is None else _DASHES[place // len(_ON_LIGHT) % len(_DASHES)]


def dashes_of(line: Line) -> tuple[float, ...]:
    return DASHED if line.dashed else dashes(line.colour)
