"""What the user says about a report, and which parts it has. It is saved with a project."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from engine.reading.files.source import Source

Paper = Literal["a4", "letter"]

SECTIONS = {
    "data": "The data, and how its rows became lives",
    "ranking": "Ranking and goodness of fit",
    "models": "Formulas, parameters, bounds and covariance",
    "plots": "Plots",
    "decisions": "Decisions",
    "studies": "Simulation studies",
    "methods": "Methods, seed and version",
}


@dataclass(frozen=True)
class ReportOptions:
    """The first page and the warnings are always there."""

    title: str = ""
    plant: str = ""
    author: str = ""
    notes: str = ""
    logo: bytes | None = field(default=None, repr=False)
    paper: Paper = "a4"
    sections: tuple[str, ...] = tuple(SECTIONS)


def default_title(sources: Sequence[Source], is_site: bool = False) -> str:
    kind = "Site report" if is_site else "Life analysis"
    return f"{kind} {'on' if is_site else 'of'} {sources[0].name}" if sources else kind
