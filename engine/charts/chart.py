"""A chart as plain data. It is described once, and drawn twice: live in the window, and for print.

Coordinates are always in the data's own terms; the renderer applies each axis's scale. All text is plain text.
"""

from dataclasses import dataclass, replace
from typing import Literal

from engine.base.arrays import Floats, Ints

# "weibull", "normal" and "exponential" are probability papers: their values are shares between 0 and 1.
Scale = Literal["linear", "log", "weibull", "normal", "exponential"]
Format = Literal["svg", "png", "pdf"]
Weight = Literal["bold", "normal", "faint"]

# A place in the palette, or None for the ink in which data are drawn. Past the last colour, lines change their dash.
Colour = int | None


@dataclass(frozen=True)
class Axis:
    label: str
    scale: Scale = "linear"
    limits: tuple[float, float] | None = None  # None follows the marks
    percent: bool = False  # shares are labelled as percentages
    categories: tuple[str, ...] = ()  # names for the positions 0, 1, 2, …; on a y axis the first is at the top
    dates: bool = False  # values are days since 1970, and are labelled as dates


@dataclass(frozen=True, eq=False)
class Line:
    """NaN breaks the line. With `steps`, each y holds until the next x."""

    x: Floats
    y: Floats
    label: str = ""  # marks without a label stay out of the legend
    colour: Colour = None
    weight: Weight = "normal"
    dashed: bool = False
    steps: bool = False


@dataclass(frozen=True, eq=False)
class Points:
    x: Floats
    y: Floats
    label: str = ""
    colour: Colour = None
    symbol: Literal["dot", "ring", "cross"] = "dot"
    rows: Ints | None = None  # what a click on each point picks, such as a row of the lives
    tags: tuple[str, ...] = ()  # one for each point, written beside it where there is room; the first come first


@dataclass(frozen=True, eq=False)
class Band:
    x: Floats
    low: Floats
    high: Floats
    label: str = ""
    colour: Colour = None
    steps: bool = False


@dataclass(frozen=True, eq=False)
class Bars:
    """Bars between neighbouring `edges`. They stand on the x axis, or are `lying` and start from the y axis."""

    edges: Floats
    heights: Floats
    label: str = ""
    colour: Colour = None
    lying: bool = False
    solid: bool = False  # for bars that are the subject, and not the ground for a curve
    rows: Ints | None = None  # as for points
    tags: tuple[str, ...] = ()

    @property
    def tips(self) -> Points:
        """The middle of each bar's far end."""
        middles = (self.edges[:-1] + self.edges[1:]) / 2
        x, y = (self.heights, middles) if self.lying else (middles, self.heights)
        return Points(x, y, self.label, self.colour, rows=self.rows, tags=self.tags)


@dataclass(frozen=True)
class Span:
    """A shaded range of x, with its label written inside."""

    start: float
    end: float
    label: str = ""
    colour: Colour = None


@dataclass(frozen=True)
class Rule:
    """A vertical line at x, with its label beside it."""

    x: float
    label: str = ""
    colour: Colour = None


Mark = Line | Points | Band | Bars | Span | Rule


@dataclass(frozen=True, eq=False)
class Chart:
    """Marks are drawn in order. A chart without marks shows its caption instead, which then says why."""

    title: str
    x: Axis
    y: Axis
    marks: tuple[Mark, ...] = ()
    caption: str = ""  # how to read it

    @classmethod
    def blank(cls, title: str, why: str) -> "Chart":
        return cls(title, Axis(""), Axis(""), (), why)

    def without_faint_lines(self) -> "Chart":
        return replace(self, marks=tuple(m for m in self.marks if not (isinstance(m, Line) and m.weight == "faint")))
