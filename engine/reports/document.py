"""A report as plain data. It is described once, and written as a PDF, a web page or a workbook.

All text is plain text, and stays so in every format.
"""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from numpy.typing import NDArray

from engine.base import formatting
from engine.charts.chart import Chart
from engine.project.report_options import Paper


@dataclass(frozen=True)
class Number:
    """Pages show the text; the workbook holds the value, as a percentage if the text ends in %."""

    value: float | None
    text: str

    @classmethod
    def of(cls, value: float | None, digits: int = 4) -> "Number":
        return cls(value, formatting.number(value, digits))

    @classmethod
    def count(cls, value: int) -> "Number":
        return cls(value, f"{value:,}")

    @classmethod
    def percent(cls, share: float | None) -> "Number":
        """To one decimal, so that a column of them lines up."""
        return cls(share, formatting.UNKNOWN if share is None else f"{100 * share:.1f} %")


Cell = str | Number


def shown(cell: Cell) -> str:
    return cell if isinstance(cell, str) else cell.text


@dataclass(frozen=True)
class Heading:
    """Within a section."""

    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str
    small: bool = False


@dataclass(frozen=True)
class Bullets:
    points: tuple[str, ...]


@dataclass(frozen=True)
class Callout:
    text: str
    title: str = ""
    warning: bool = False


@dataclass(frozen=True)
class KeyFigure:
    label: str
    value: Cell
    detail: str = ""  # such as its bounds


@dataclass(frozen=True)
class KeyFigures:
    figures: tuple[KeyFigure, ...]


@dataclass(frozen=True)
class Step:
    title: str  # what to do
    why: str
    worth: str = ""  # such as its saving
    sureness: str = ""


@dataclass(frozen=True)
class Steps:
    """Things to do, numbered by rank."""

    steps: tuple[Step, ...]


@dataclass(frozen=True)
class Facts:
    """Names, each with its value."""

    pairs: tuple[tuple[str, Cell], ...]


@dataclass(frozen=True)
class Table:
    """In the workbook it has a sheet of its own, named after its title."""

    title: str
    headers: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...]
    note: str = ""
    highlighted: tuple[int, ...] = ()  # the rows to stress

    def is_numeric(self, column: int) -> bool:
        return any(isinstance(row[column], Number) for row in self.rows)

    def without_empty_columns(self) -> "Table":
        blanks = ("", formatting.UNKNOWN)
        kept = [at for at in range(len(self.headers)) if any(shown(row[at]) not in blanks for row in self.rows)]
        return self.of_columns(kept)

    def of_columns(self, kept: Sequence[int]) -> "Table":
        rows = tuple(tuple(row[at] for at in kept) for row in self.rows)
        return replace(self, headers=tuple(self.headers[at] for at in kept), rows=rows)


@dataclass(frozen=True)
class Figures:
    """One chart fills the page's width; more stand two abreast. Each has its caption below it."""

    charts: tuple[Chart, ...]
    height_inches: float | None = None


@dataclass(frozen=True)
class Formula:
    latex: str  # as in `Model.formula`


@dataclass(frozen=True)
class Contents:
    """The list of sections."""


@dataclass(frozen=True)
class PageBreak:
    pass


@dataclass(frozen=True, eq=False)
class DataSheet:
    """A table of any length, for the workbook only. Its columns hold numbers, text, truth values or dates."""

    title: str
    columns: Mapping[str, NDArray[Any] | Sequence[str | float | None]]
    note: str = ""


Block = (
    Heading | Paragraph | Bullets | Callout | KeyFigures | Steps | Facts | Table | Figures | Formula | Contents
) | (PageBreak | DataSheet)


@dataclass(frozen=True)
class Section:
    """Without a title, its blocks simply follow what came before."""

    title: str
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class Report:
    title: str
    sections: tuple[Section, ...]
    plant: str = ""
    author: str = ""
    date: datetime.date | None = None
    logo: bytes | None = None  # the content of a picture file, such as a PNG or JPEG
    paper: Paper = "a4"
    footer: str = ""  # such as the program's version

    @property
    def byline(self) -> list[tuple[str, str]]:
        named = {"Plant": self.plant, "Author": self.author, "Date": self.date.isoformat() if self.date else ""}
        return [(name, text) for name, text in named.items() if text]
