"""What the roles, layouts and meanings are called in the window."""

from engine.base import listed, shown
from engine.reading import LAST, ORDER_NAMES, ROLE_WORDS, Layout, Recipe
from gui.dialogs.importing.choice import Item

ROLES = ROLE_WORDS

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
    own = layout.roles
    twin = "status" if layout.is_log else "event"
    first: list[Item] = [(role, *words) for role, words in ROLES.items() if role in own]
    rest: list[Item] = [
        (role, *words) for role, words in ROLES.items() if role not in own and role != twin and "_time" not in role
    ]
    return [("", "–", "No role. The column can still filter or split the lives."), *first, None, *rest]


def meaning_items(layout: Layout) -> tuple[Item, ...]:
    return _IN_LOGS if layout.is_log else _IN_LISTS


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
