"""The roles that each layout has."""

from enum import StrEnum

from engine.reading.recipe import OUTLAY_ROLES


class Layout(StrEnum):
    LIVES = "lives"
    INTERVALS = "intervals"
    TWO_LISTS = "two lists"
    COUNTS = "counts by age"
    SURVIVORS = "survivors"
    SERVICE = "service records"
    EVENTS = "event log"


LABELS = ("asset", "component", "mode")

# For each layout: the roles that it needs, each a choice of alternatives, and those that it can use.
NEEDED: dict[Layout, tuple[tuple[str, ...], ...]] = {
    Layout.LIVES: (("time",),),
    Layout.INTERVALS: (("lower",), ("upper",)),
    Layout.TWO_LISTS: (("failures", "suspensions"),),
    Layout.COUNTS: (("time",), ("failures",)),
    Layout.SURVIVORS: (("time",), ("survivors",)),
    Layout.SERVICE: (("start",), ("end",)),
    Layout.EVENTS: (("date", "age", "meter"),),
}
_OPTIONAL = {
    Layout.LIVES: ("status", "count", "entry"),
    Layout.INTERVALS: ("status", "count", "entry", "suspensions"),
    Layout.COUNTS: ("suspensions",),
    Layout.SERVICE: ("status", "count", "start_time", "end_time"),
    Layout.EVENTS: ("event", "restored", "installed", "date_time", "restored_time", "installed_time", *OUTLAY_ROLES),
}


def roles_of(layout: Layout) -> set[str]:
    return {*LABELS, *_OPTIONAL.get(layout, ()), *(role for choice in NEEDED[layout] for role in choice)}


def code_role(layout: Layout) -> str:
    """The column of codes is an event in a log, and a status elsewhere."""
    return "event" if layout == Layout.EVENTS else "status"


def go_together(role: str, other: str) -> bool:
    """Whether any layout has both."""
    pair = {role, other} - {"event", "status"}
    return any(pair <= roles_of(layout) for layout in Layout)
