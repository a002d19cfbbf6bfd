"""Which column says what happened: the event of a log, or the status of a life."""

from collections.abc import Callable

from engine.reading.cells.kinds import Kind
from engine.reading.cells.vocabulary import code_key, is_flag, is_work_type, is_workflow, notions
from engine.reading.guessing.columns import Columns

_MOST_NUMBERED_CODES = 12


def find_given_codes(columns: Columns, role: str) -> None:
    """The column that holds the codes that the user named."""
    recipe = columns.recipe
    given = {code_key(code) for code in (*recipe.failure, *recipe.renewal, *(code for code, _ in recipe.meanings))}
    if not given or not columns.is_open(role):
        return
    ranked = columns.ranked("event", "status")
    has_other_role = ("count", "time", "life", "asset", "lower", "upper", "entry", "start", "end")
    unranked = columns.free(lambda place: place not in ranked and not columns.means(place, *has_other_role))
    held = {
        place: len(given & columns.codes(place))
        for place in (*ranked, *sorted(unranked, key=lambda p: len(columns.codes(p))))
    }
    if any(held.values()):
        columns.give(role, max(held, key=held.__getitem__))


def codes_by_content(columns: Columns) -> int | None:
    """A column of plain words for what happened, or of noughts and ones, whatever its header."""

    def is_worded(place: int) -> bool:
        meanings = columns.meanings(place)
        if all(len(code) == 1 for code in columns.codes(place)):  # an S may as well be the south
            return "failure" in meanings and all(meanings) and (len(meanings) > 1 or not columns.table.has_headers)
        return 2 * sum(map(bool, meanings)) >= len(meanings) > 0 and bool({"failure", "suspension"} & set(meanings))

    def is_unnamed_flag(place: int) -> bool:
        has_no_other_use = notions(columns.table.headers[place]).keys() <= {"failures", "suspensions"}
        return has_no_other_use and is_flag(codes := columns.codes(place)) and len(codes) == 2

    return next(iter(columns.free(is_worded) + columns.free(is_unnamed_flag)), None)


def guess_codes(columns: Columns, role: str, by_flags: bool) -> None:
    """Without `by_flags`, noughts and ones under an unknown header are not taken for codes."""
    is_log = role == "event"

    def may_hold_codes(place: int) -> bool:
        codes = columns.codes(place)
        if not codes or columns.table.kinds[place] in (Kind.DATE, Kind.CLOCK):
            return False
        if is_log and _is_mostly(is_workflow, codes) and "failure" not in columns.meanings(place):
            return False
        # Under "Failure" or "Type", unknown words are more likely modes or makes than states.
        found = notions(columns.table.headers[place])
        is_vague = (found.get("status") == 1 and not is_flag(codes)) or (found.get("event") == 1 and not is_log)
        is_amount = found.get("event") == 1 and columns.is_number(place) and len(codes) > _MOST_NUMBERED_CODES
        return any(columns.meanings(place)) or not (is_vague or is_amount)

    order = ("event", "status") if is_log else ("status", "event")
    named = columns.ranked(*order, test=may_hold_codes)
    # Numbers under "Code" tell one alarm from another. Words beside them say what kind of event it was.
    named.sort(key=lambda place: is_log and columns.is_number(place) and not is_flag(columns.codes(place)))
    understood = [place for place in named if all(meanings := columns.meanings(place)) and "failure" in meanings]
    sure = [place for place in named if notions(columns.table.headers[place]).get(order[0]) == 0]
    by_content = codes_by_content(columns)
    if by_content is not None:
        meanings = columns.meanings(by_content)
        is_mode = columns.means(by_content, "mode") and (not all(meanings) or set(meanings) == {"failure"})
        if is_mode or (not any(meanings) and not by_flags):
            by_content = None
    worded = by_content if by_content is not None and any(columns.meanings(by_content)) else None

    def holds_work_types(place: int) -> bool:
        # M1 and M2 may as well be two machines, and PM1 two paper machines.
        is_label = columns.means(place, "asset", "component", "mode", "id") or place == 0
        return is_log and not is_label and _is_mostly(is_work_type, columns.codes(place))

    columns.give(role, *sure, *understood, worded, *named, by_content, *columns.free(holds_work_types))


def _is_mostly(test: Callable[[str], bool], codes: set[str]) -> bool:
    return 2 * sum(map(test, codes)) > len(codes)
