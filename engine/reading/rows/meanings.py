"""What each event or status code means."""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np

from engine.base.arrays import Ints, Mask
from engine.base.formatting import counted
from engine.base.notes import Cure
from engine.base.text import listed, shown
from engine.data.text_column import TextColumn
from engine.reading.ambiguities import Code, CodeQuestion
from engine.reading.cells.vocabulary import code_key, flag_meanings, is_flag, joint_meanings, plain_meaning
from engine.reading.ledger import Fate
from engine.reading.recipes.options import typed_values
from engine.reading.recipes.recipe import Recipe
from engine.reading.rows.rows import Rows


class Meaning(IntEnum):
    FAILURE = 0
    RENEWAL = 1
    INSTALL = 2
    END = 3
    SUSPENSION = 4
    IGNORE = 5
    RESTORED = 6  # back in service after the event before
    NONE = 7  # a blank that cannot be read as anything
    FAILED_BEFORE = 8  # at some time before the age given
    FAILED_BETWEEN = 9


_NO_MEANING = "none"
_ROUGH = ("failed-before", "failed-between")
_NAME_FAILURES = Cure("Name all the codes that mean a failure", "failure", blank="CODE,CODE")
_NAME_RENEWALS = Cure("Name those of planned renewals", "renewal", blank="CODE,CODE")


def codes_of(rows: Rows, among: Mask) -> tuple[TextColumn, list[Code]]:
    """The code of each row, and for each of the column's names its count and meaning."""
    role = rows.code_role
    column = rows.cells(role).folded(code_key)
    counts = column.take(among & rows.having(role) & ~rows.of_renewals).counts().tolist()
    keys = [code_key(name) for name in column.names]
    present = {key for key, count in zip(keys, counts) if count}
    known = _meanings(rows.header(role), present, rows.recipe, rows.is_log)
    return column, [Code(name, count, known.get(key, "ignore")) for name, count, key in zip(column.names, counts, keys)]


def classify(rows: Rows, among: Mask | None = None) -> Ints:
    """The `Meaning` of each row. Only the codes of open rows, `among` those given, can raise a question."""
    role = rows.code_role
    meanings = np.full(len(rows), Meaning.FAILURE, dtype=np.int8)
    if rows.has(role):
        asked = rows.open if among is None else rows.open & among
        column, codes = codes_of(rows, asked)
        found = sorted((code for code in codes if code.rows), key=lambda code: -code.rows)
        _ask_if_unsettled(rows, rows.header(role), found, column)
        _describe(rows, found)
        by_code = np.array([Meaning[code.meaning.upper().replace("-", "_")] for code in codes], dtype=np.int8)
        meanings = np.where(rows.having(role), by_code[column.codes], meanings)
    elif rows.recipe.failure:
        given = listed(map(shown, rows.recipe.failure))
        raise CodeQuestion(f"No column holds the code {given}.", (_NAME_FAILURES,))
    meanings[rows.of_renewals] = Meaning.RENEWAL
    uncoded = [f.table.name for f in rows.files if role not in f.roles and not (f.renewals or f.is_register)]
    if uncoded and (rows.is_log or rows.has("time")):
        rows.account.append(f"{listed(uncoded)} has no {role} column, so every row is a failure.")
    rows.leave_out((meanings == Meaning.NONE) & (True if among is None else among), f"no {role}")
    rows.record(
        (meanings == Meaning.IGNORE) & (True if among is None else among),
        Fate.IGNORED,
        "neither a failure nor a renewal",
        role,
    )
    return meanings


def is_failure(meanings: Ints) -> Mask:
    return np.asarray((meanings == Meaning.FAILURE) | (meanings >= Meaning.FAILED_BEFORE))


def failure_rows(rows: Rows) -> Mask:
    """By their codes alone, whatever became of them."""
    column, codes = codes_of(rows, np.ones(len(rows), dtype=bool))
    failed = np.array([code.meaning in ("failure", *_ROUGH) for code in codes])[column.codes]
    return np.asarray(np.where(rows.having(rows.code_role), failed, True) & ~rows.of_renewals)


def _meanings(header: str, keys: set[str], recipe: Recipe, is_log: bool) -> dict[str, str]:
    chosen = {code_key(code): meaning for code, meaning in recipe.meanings}
    chosen |= {code_key(code): "renewal" for code in recipe.renewal} | {
        code_key(code): "failure" for code in recipe.failure
    }
    plain = {key: plain_meaning(key) for key in keys} | flag_meanings(header, keys)
    plain |= {} if recipe.is_old else joint_meanings(header, keys, is_status=not is_log)
    if recipe.failure:
        kept: tuple[str, ...] = ("install", "end") if is_log else ("renewal", "replacement", "end")
        kept += () if recipe.is_old else ("restored",) if is_log else _ROUGH
        plain = {key: word if word in kept else "ignore" if is_log else "suspension" for key, word in plain.items()}
    elif "" in keys and not plain[""]:
        # Among failures alone, a blank may be the mark of the survivors, or a cell that nobody filled in.
        others = {(plain | chosen)[key] for key in keys - {""}}
        plain[""] = _NO_MEANING if is_log or len(others) > 1 else ""
    # Where failures have a word of their own, a replacement is a planned one, and a repair may only follow a failure.
    has_failures = "failure" in (plain | chosen).values()
    renamed = {"replacement": "renewal" if has_failures else "", "repair": "" if has_failures else "failure"}
    renamed |= (
        {"suspension": "end"} | dict.fromkeys(_ROUGH, "") if is_log else {"install": "", "ignore": "", "restored": ""}
    )
    if is_log and (is_flag(keys - {""}) or "c" in keys):
        renamed["suspension"] = ""  # a nought may be a renewal, an inspection or the end
    return {key: chosen.get(key, renamed.get(word, word)) for key, word in plain.items()}


def _ask_if_unsettled(rows: Rows, header: str, codes: Sequence[Code], column: TextColumn) -> None:
    unknown = [code for code in codes if not code.meaning]
    given = rows.recipe.failure
    absent = [value for value in given if code_key(value) not in set(map(code_key, column.names))]
    if unknown:
        text = f"What do the codes in column {shown(header)} mean: {_counted(unknown)}? "
        text += "They differ between plants, so Bathtub does not guess."
        raise CodeQuestion(text, _likely_failures(codes) or (_NAME_FAILURES, _NAME_RENEWALS), header, tuple(codes))
    if given and len(absent) == len(given):
        prompt = f"No row has the code {listed(map(shown, given))}. Column {shown(header)} has {_counted(codes)}."
        raise CodeQuestion(prompt, (_NAME_FAILURES,), header, tuple(codes))
    absent += [value for value in rows.recipe.renewal if code_key(value) not in set(map(code_key, column.names))]
    if absent:
        rows.note("unused-code", f"No row of column {shown(header)} has the code {listed(map(shown, absent))}.", True)


def _likely_failures(codes: Sequence[Code]) -> tuple[Cure, ...]:
    """Where there are few enough ways to list them all. Otherwise each code is settled by itself."""
    unknown = [code.value for code in codes if not code.meaning]
    ways = [[value] for value in unknown] if len(unknown) <= 2 else []
    if "" in unknown and 2 < len(unknown) <= 5:  # the kinds of failure, and nothing for the survivors
        ways = [[value for value in unknown if value]]

    def cure(values: list[str]) -> Cure:
        names = listed(shown(value, 20) if value else "blank" for value in values)
        return Cure(f"{names} {'means' if len(values) == 1 else 'mean'} failed", "failure", typed_values(values, ","))

    return () if any(code.meaning == "failure" for code in codes) else tuple(map(cure, ways))


def _counted(codes: Sequence[Code]) -> str:
    return listed(f"{shown(code.value) if code.value else 'blank'} ({counted(code.rows, 'row')})" for code in codes)


def _describe(rows: Rows, codes: Sequence[Code]) -> None:
    header = shown(rows.header(rows.code_role))
    names = {"failure": "Failures", "renewal": "Renewals", "install": "Installs", "end": "Ends of observation"}
    names |= {"suspension": "Suspensions", "restored": "Back in service", "ignore": "Ignored"}
    names |= {"failed-before": "Failed before their age", "failed-between": "Failed between their ages"}
    parts = [
        f"{name}: {_counted(own)}." for key, name in names.items() if (own := [c for c in codes if c.meaning == key])
    ]
    if not parts:
        return
    rows.account.append(f"Codes in column {header}. {' '.join(parts)}")
    if (
        not rows.recipe.failure
        and not rows.recipe.meanings
        and is_flag({code_key(code.value) for code in codes} - {""})
    ):
        rows.note("status-flag", f"Column {header} was read by its header. {' '.join(parts)}")
    decided = {code_key(code) for code, _ in rows.recipe.meanings}
    passed = [
        code for code in codes if code.meaning in ("ignore", "suspension") and code_key(code.value) not in decided
    ]
    for word in ("failure", "renewal"):
        if alike := [code for code in passed if plain_meaning(code.value) == word and len(code.value) > 1]:
            named = typed_values([*getattr(rows.recipe, word), *(code.value for code in alike)], ",")
            text = f"Not counted as a {word}, since it is not named as one: {_counted(alike)} in column {header}."
            rows.note("unnamed-code", text, True, Cure(f"count it as a {word}", word, named))
