"""Every layout, in the order in which they are tried."""

from collections.abc import Iterable

from engine.reading.guessing.columns import Columns
from engine.reading.layouts.counts_by_age import COUNTS
from engine.reading.layouts.event_log import EVENTS
from engine.reading.layouts.inspections import AT_RISK, CUMULATIVE, TESTED
from engine.reading.layouts.intervals import INTERVALS
from engine.reading.layouts.layout import Layout
from engine.reading.layouts.lives import LIVES
from engine.reading.layouts.service import SERVICE
from engine.reading.layouts.side_by_side import SIDE_BY_SIDE
from engine.reading.layouts.survivors import SURVIVORS
from engine.reading.layouts.tally import TALLY
from engine.reading.layouts.two_lists import TWO_LISTS
from engine.reading.layouts.warranty_chart import WARRANTY

LAYOUTS = (
    SIDE_BY_SIDE,
    WARRANTY,
    CUMULATIVE,
    AT_RISK,
    TESTED,
    INTERVALS,
    SERVICE,
    SURVIVORS,
    TALLY,
    COUNTS,
    TWO_LISTS,
    EVENTS,
    LIVES,
)


def guess_layout(columns: Columns) -> Layout:
    """The first that suits the table, of those that have a place for the roles that the user named."""
    by_meter = ["meter"] * (columns.recipe.clock == "meter")
    possible = _with_roles([*columns.roles, *by_meter]) or _with_roles(columns.roles) or list(LAYOUTS)
    return next((layout for layout in possible if layout.suits(columns)), possible[-1])


def go_together(role: str, other: str) -> bool:
    """Whether any layout has both under these names."""
    return any({role, other} - {"event", "status"} <= layout.roles for layout in LAYOUTS)


def _with_roles(roles: Iterable[str]) -> list[Layout]:
    return [layout for layout in LAYOUTS if layout.has_place_for(roles)]
