"""Each row is something that happened to an asset. The `events` package reads them."""

from engine.base.notes import Note
from engine.reading.doubts.identities import down_and_up, shared_name
from engine.reading.doubts.losses import late_records
from engine.reading.doubts.other_layouts import ages_of_a_log
from engine.reading.doubts.several_files import unlike_files, unlike_windows
from engine.reading.doubts.spare_columns import (
    missed_clocks,
    missed_codes,
    missed_components,
    missed_install_dates,
    missed_starts,
    mixed_currencies,
)
from engine.reading.events.log import read_event_log
from engine.reading.guessing import signs
from engine.reading.guessing.ages import guess_age
from engine.reading.guessing.columns import Columns
from engine.reading.guessing.counts import install_year
from engine.reading.guessing.dates import guess_date
from engine.reading.layouts.layout import Layout
from engine.reading.recipes.roles import OUTLAY_ROLES


def _suits(columns: Columns) -> bool:
    def is_unreadable(place: int) -> bool:
        return not columns.is_number(place) and not columns.codes(place) & {"1", "0"}

    if signs.is_dated(columns):
        return True
    if columns.best("date", "failed_on", test=is_unreadable) is not None and not columns.free(columns.is_number):
        return True  # its dates cannot be read, and the refusal should say so
    return _is_log_by_age(columns)


def _is_log_by_age(columns: Columns) -> bool:
    meanings = signs.code_meanings(columns)
    if not columns.repeats(signs.asset_column(columns)) or "suspension" in meanings:
        return False
    if not signs.has_age(columns):
        return signs.has_numbers(columns, "meter")
    says_age = any(columns.table.headers[place].casefold().startswith("age") for place in columns.ranked("time"))
    return bool(meanings & {"end", "install", "restored"}) or says_age or "event" in columns.roles


def _guess(columns: Columns) -> list[Note]:
    columns.give("meter", columns.best("meter", test=columns.is_number))
    if columns.recipe.clock == "meter":
        columns.give("meter", columns.best("time", test=columns.is_number))
    if "age" in columns.roles:
        return []
    if not columns.free(columns.is_date) and columns.roles.keys().isdisjoint({"date", "installed"}):
        notes = guess_age(columns, "age") if "meter" not in columns.roles else []
        if "age" not in columns.roles and "meter" not in columns.roles:
            columns.give("date", columns.best("date", "failed_on"))
        return notes
    notes = guess_date(columns)
    if "date" in columns.roles:
        ends = ("restored", "end") if columns.means(columns.roles["date"], "start", "failed_on") else ("restored",)
        columns.give("restored", columns.best(*ends, test=columns.is_date))
    columns.give("installed", columns.best("installed", test=columns.is_date), install_year(columns))
    return notes


EVENTS = Layout(
    "event log",
    "an event log",
    needs=(("date", "age", "meter"),),
    may_have=("event", "restored", "installed", "date_time", "restored_time", "installed_time", *OUTLAY_ROLES),
    suits=_suits,
    guess=_guess,
    read=read_event_log,
    doubts=(
        missed_codes,
        missed_clocks,
        missed_starts,
        missed_install_dates,
        missed_components,
        mixed_currencies,
        unlike_files,
        unlike_windows,
        late_records,
        shared_name,
        down_and_up,
        ages_of_a_log,
    ),
    options=("since", "until", "merge", "clock", "retired", "names", "all_positions", "each_file"),
    without_codes="No column is the event code, so every row of the log is a failure.",
    reads_flags=False,
)
