"""What the roles, layouts and meanings are called in the window."""

from collections.abc import Sequence

from engine.base import Cure, listed, shown
from engine.reading import LAST, ORDER_NAMES, RETURNS, ROLE_WORDS, TEXT, Layout, Recipe
from gui.dialogs.importing.choice import Item

_OPTIONS = {
    "since": "observation from {}",
    "until": "observation until {}",
    "merge": "events within {} merged",
    "unit": "ages in {}",
    "by": "a split by {}",
}

_WAYS = {
    "column": "choose what a column holds, in the list over it",
    "since": "type when the records began, on the left",
    "unit": "choose the unit on the left",
} | dict.fromkeys(("failure", "renewal", "meaning"), "choose each code's meaning on the left")

_FAILURE = ("failure", "Failure", "It ends a life as a failure.")
_RENEWAL = ("renewal", "Planned renewal", "A replacement or overhaul before failure. It ends a life as a suspension.")
_IN_LOGS: tuple[Item, ...] = (
    _FAILURE,
    _RENEWAL,
    ("install", "Install", "It starts a life."),
    ("restored", "Back in service", "It runs again after the event before. The next life starts here."),
    ("end", "End of service", "The asset or part was retired, or is no longer watched."),
    ("ignore", "Ignore", "Something else, such as an inspection. The life goes on."),
    ("none", "Unusable row", "The row cannot be used, and is listed as left out."),
)
_IN_LISTS: tuple[Item, ...] = (
    _FAILURE,
    ("suspension", "Did not fail", "A suspension: the unit reached this age without failing."),
    _RENEWAL,
    ("end", "Removed", "Taken out of service without a failure."),
    ("failed-before", "Had failed by then", "It was found failed at this age, and failed some time before."),
    ("failed-between", "Failed in between", "It failed some time between the row's two ages."),
    ("ignore", "Ignore the row", "The row gives no life."),
    ("none", "Unusable row", "The row cannot be used, and is listed as left out."),
)


def role_items(layout: Layout) -> list[Item]:
    """The layout's own roles come first. To choose another is to change the layout."""
    own = {*layout.roles, TEXT}
    twin = "status" if layout.is_log else "event"
    first: list[Item] = [(role, *words) for role, words in ROLE_WORDS.items() if role in own]
    if "shipped" in own:
        first.append((RETURNS, "Returns", "How many of each shipment came back in this period."))
    rest: list[Item] = [
        (role, *words) for role, words in ROLE_WORDS.items() if role not in own and role != twin and "_time" not in role
    ]
    return [("", "–", "No role. The column can still filter or split the lives."), *first, None, *rest]


def meaning_items(layout: Layout) -> tuple[Item, ...]:
    return _IN_LOGS if layout.is_log else _IN_LISTS


def where_to_give(blanks: Sequence[Cure], has_buttons: bool = False) -> str:
    """For the cures that need a value from the user."""
    ways = " or ".join(dict.fromkeys(_WAYS.get(cure.option, "fill in its field on the left") for cure in blanks))
    return ways and (f"Or {ways}." if has_buttons else f"{ways[0].upper()}{ways[1:]}.")


def recipe_in_brief(recipe: Recipe) -> str:
    """The choices that someone would want to see before using them again."""
    parts = [
        f"{listed((shown(code, 20) for code in codes), 4)} as {meaning}"
        for meaning, codes in (("failure", recipe.failure), ("renewal", recipe.renewal))
        if codes
    ]
    parts += [f"the filter “{rule}”" for rule in recipe.filters[:3]]
    parts += [words.format(value) for name, words in _OPTIONS.items() if (value := getattr(recipe, name))]
    parts += ["labels from the text"] * bool(recipe.labels) + ["your changes to the assets' names"] * bool(recipe.names)
    parts += [f"{listed((shown(asset, 20) for asset, _ in recipe.retired), 3)} retired"] * bool(recipe.retired)
    parts += ["ages by the meter"] * (recipe.clock == "meter")
    parts += [f"dates {ORDER_NAMES[recipe.date_order]}"] if recipe.date_order else []
    return "; ".join(parts).replace(f"until {LAST}", "until each asset's last record") or "other roles for its columns"
