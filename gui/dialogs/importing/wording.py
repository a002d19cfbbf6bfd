"""What the roles, layouts and meanings are called in the window."""

from engine.base import listed, shown
from engine.reading import LAST, ORDER_NAMES, Layout, Recipe, code_role, roles_of
from gui.dialogs.importing.choice import Item

ROLES = {
    "asset": ("Asset", "The machine or unit that the row is about."),
    "component": ("Component", "The part of the asset. Each part of each asset then has lives of its own."),
    "date": ("Event date", "When the event happened. A life runs from one event to the next."),
    "event": ("Event code", "What happened: a failure, a planned renewal, an install or something else."),
    "status": ("Failed or not", "Whether the life ended in a failure."),
    "mode": ("Failure mode", "How it failed. Each mode can be fitted by itself."),
    "restored": ("Back in service", "When it ran again after the event. The next life starts then."),
    "installed": ("Installed on", "When the position's first life began."),
    "downtime": ("Downtime", "How long the event kept the asset out of service. It does not move the lives."),
    "cost": ("Cost", "What the event cost."),
    "meter": ("Meter reading", "The hours, distance or cycles on the asset's meter at the event."),
    "age": ("Asset's age at event", "For a log without dates: the time since the asset was new."),
    "time": ("Length of life", "One life a row: its age at failure, or the age that it reached without one."),
    "count": ("Number of units", "How many units the row stands for."),
    "entry": ("Age when first seen", "The age at which observation of the unit began."),
    "start": ("Service start", "One life a row: the date on which it began."),
    "end": ("Service end", "One life a row: the date on which it ended. Empty if it still runs."),
    "lower": ("Last seen working", "The greatest age at which the unit is known to have worked."),
    "upper": ("Found failed", "The age at which it was found failed. Empty if it never was."),
    "failures": ("Failures", "A list of ages at failure or, beside a column of ages, the number that failed."),
    "suspensions": ("Suspensions", "A list of ages reached without failure or, beside a column of ages, their number."),
    "survivors": ("Number surviving", "How many units still worked at each age."),
}
ROLES |= {
    f"{role}_time": (f"{name} (time of day)", f"The time of day that goes with the column '{ROLES[role][0]}'.")
    for role, name in {
        "date": "Event",
        "restored": "Back in service",
        "installed": "Installed",
        "start": "Start",
        "end": "End",
    }.items()
}

LAYOUTS = {
    Layout.LIVES: "one life a row",
    Layout.INTERVALS: "lives between two ages",
    Layout.TWO_LISTS: "a list of failures and one of suspensions",
    Layout.COUNTS: "counts at each age",
    Layout.SURVIVORS: "survivors at each age",
    Layout.SERVICE: "one life a row, between two dates",
    Layout.EVENTS: "an event log",
}

WITHOUT_CODES = {
    Layout.EVENTS: "No column is the event code, so every row of the log is a failure.",
    Layout.LIVES: "No column says whether a unit failed, so every row is a failure.",
    Layout.SERVICE: "No column says whether a unit failed, so every row with an end is a failure.",
}

_OPTIONS = {
    "since": "observation from {}",
    "until": "observation until {}",
    "merge": "events within {} merged",
    "unit": "ages in {}",
    "by": "a split by {}",
}

_FAILURE = ("failure", "Failure", "It ends a life as a failure.")
_RENEWAL = ("renewal", "Planned renewal", "A replacement or overhaul before failure. It ends a life as a suspension.")
_IN_LOGS: tuple[Item, ...] = (
    _FAILURE,
    _RENEWAL,
    ("install", "Install", "It starts a life."),
    ("restored", "Back in service", "It runs again after the event before. The next life starts here."),
    ("end", "End of service", "The position was retired, or is no longer watched."),
    ("ignore", "Ignore", "Something else, such as an inspection. The life goes on."),
    ("none", "Unusable row", "The row cannot be used, and is listed as left out."),
)
_IN_LISTS: tuple[Item, ...] = (
    _FAILURE,
    ("suspension", "Did not fail", "A suspension: the unit reached this age without failing."),
    _RENEWAL,
    ("end", "Removed", "Taken out of service without a failure."),
    ("ignore", "Ignore the row", "The row gives no life."),
    ("none", "Unusable row", "The row cannot be used, and is listed as left out."),
)


def role_items(layout: Layout) -> list[Item]:
    """The layout's own roles come first. To choose another is to change the layout."""
    own = roles_of(layout)
    twin = "status" if code_role(layout) == "event" else "event"
    first: list[Item] = [(role, *words) for role, words in ROLES.items() if role in own]
    rest: list[Item] = [
        (role, *words) for role, words in ROLES.items() if role not in own and role != twin and "_time" not in role
    ]
    return [("", "–", "No role. The column can still filter or split the lives."), *first, None, *rest]


def meaning_items(layout: Layout) -> tuple[Item, ...]:
    return _IN_LOGS if layout == Layout.EVENTS else _IN_LISTS


def recipe_in_brief(recipe: Recipe) -> str:
    """The choices that someone would want to see before using them again."""
    parts = [
        f"{listed((shown(code, 20) for code in codes), 4)} as {meaning}"
        for meaning, codes in (("failure", recipe.failure), ("renewal", recipe.renewal))
        if codes
    ]
    parts += [f"the filter “{rule}”" for rule in recipe.filters[:3]]
    parts += [words.format(value) for name, words in _OPTIONS.items() if (value := getattr(recipe, name))]
    parts += ["ages by the meter"] * (recipe.clock == "meter")
    parts += [f"dates {ORDER_NAMES[recipe.date_order]}"] if recipe.date_order else []
    return "; ".join(parts).replace(f"until {LAST}", "until each asset's last record") or "other roles for its columns"
