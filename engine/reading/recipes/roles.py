"""What a column can hold. Each role is declared here, and the layouts say which they use."""

from typing import NamedTuple


class Role(NamedTuple):
    title: str
    help: str


TEXT_ROLES = {
    "asset": Role("Asset", "The machine or unit that the row is about."),
    "component": Role("Component", "The part of the asset. Each part of each asset then has lives of its own."),
    "event": Role("Event code", "What happened: a failure, a planned renewal, an install or something else."),
    "status": Role("Failed or not", "Whether the life ended in a failure."),
    "serial": Role("Serial number", "A unit that moves: its age goes on from row to row until it fails."),
    "mode": Role("Failure mode", "How it failed. Each mode can be fitted by itself."),
}
DATE_ROLES = {
    "date": Role("Event date", "When the event happened. A life runs from one event to the next."),
    "restored": Role("Back in service", "When it ran again after the event. The next life starts then."),
    "installed": Role("Installed on", "When the asset's first life began."),
    "start": Role("Service start", "One life a row: the date on which it began."),
    "end": Role("Service end", "One life a row: the date on which it ended. Empty if it still runs."),
}
NUMBER_ROLES = {
    "time": Role("Length of life", "One life a row: its age at failure, or the age that it reached without one."),
    "count": Role("Number of units", "How many units the row stands for."),
    "entry": Role("Age when first seen", "The age at which observation of the unit began."),
    "lower": Role("Last seen working", "The greatest age at which the unit is known to have worked."),
    "upper": Role("Found failed", "The age at which it was found failed. Empty if it never was."),
    "failures": Role("Failures", "A list of ages at failure or, beside a column of ages, the number that failed."),
    "suspensions": Role("Suspensions", "A list of ages reached without failure or, beside ages, their number."),
    "survivors": Role("Number surviving", "How many units still worked at each age."),
    "at_risk": Role("Number at risk", "How many units were still on test when the interval began."),
    "tested": Role("Number tested", "Each row is a fresh sample of this many units, tested once at that age."),
    "cumulative": Role("Failures so far", "A running total of the failures up to each age."),
    "shipped": Role("Number shipped", "In a warranty chart: the units shipped. The columns after it hold the returns."),
    "exposure": Role("Time in service", "In a summary: how long the asset ran, over all its failures."),
    "age": Role("Asset's age at event", "For a log without dates: the time since the asset was new."),
    "meter": Role("Meter reading", "The hours, distance or cycles on the asset's meter at the event."),
}
OUTLAY_ROLES = {
    "downtime": Role("Downtime", "How long the event kept the asset out of service. It does not move the lives."),
    "cost": Role("Cost", "What the event cost."),
}
CLOCK_ROLES = {
    f"{name}_time": Role(f"{role.title} (time of day)", f"The time of day that goes with the column '{role.title}'.")
    for name, role in DATE_ROLES.items()
}
TEXT = "text"  # any number of columns may have it, in any layout
_FREE_TEXT = {TEXT: Role("Free text", "What the order says. Components and failure modes can be found in it.")}
ROLE_WORDS = TEXT_ROLES | DATE_ROLES | NUMBER_ROLES | OUTLAY_ROLES | _FREE_TEXT | CLOCK_ROLES
ROLES = tuple(ROLE_WORDS)
CODE_ROLES = ("event", "status")  # one role under two names
UNUSED = "unused"  # in place of a role: the column is to have none
