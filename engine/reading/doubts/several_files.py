"""Signs that the files of one history do not fit together."""

import re
from collections.abc import Iterator
from itertools import permutations

import numpy as np

from engine.base.formatting import counted
from engine.base.notes import Cure, Note
from engine.base.text import fold, listed, shown
from engine.data.lives import Lives
from engine.reading.cells.dates import date_text
from engine.reading.events.names import name_key
from engine.reading.guessing.notes import other_column
from engine.reading.rows.calendar import likely_beginning
from engine.reading.rows.rows import Rows

_MOST_MISSED = 7.0  # rows that a file should have had, at its own rate; it has none by chance once in 1,000 times
_LEAST_SHARE = 0.05  # of its span


def unlike_files(rows: Rows, lives: Lives) -> Iterator[Note]:
    if len(rows.files) < 2:
        return
    lacking = [file.table.name for file in rows.files if "component" not in file.roles and "date" in file.roles]
    if rows.has("component") and any(not f.renewals for f in rows.files if f.table.name in lacking):
        text = (
            f"{listed(lacking)} has no component, so its failures do not end the lives of the other files' components."
        )
        yield Note("unlike-files", text, True, (other_column("give a column that role", "component"),))
    logs = [file.table for file in rows.files if not (file.renewals or file.is_register or "event" in file.roles)]
    if len({tuple(map(fold, table.headers)) for table in logs}) > 1 and not rows.recipe.each_file:
        text = f"Every row of {listed(table.name for table in logs)} counts as a failure, though their columns differ."
        advice = "If one lists planned replacements, mark all its rows as renewals."
        cures = tuple(Cure(f"{shown(table.name)} lists renewals", "renewals", table.name) for table in logs[:3])
        yield Note("all-failures", f"{text} {advice}", True, cures)
    if rows.has("asset"):
        yield from _unlike_ids(rows)


def _unlike_ids(rows: Rows) -> Iterator[Note]:
    """A spreadsheet turns 007 into 7, and the asset's history then falls in two."""
    key = fold if rows.recipe.is_old or rows.recipe.exact_names else name_key
    assets = [set(map(key, file.cells("asset").compact().names)) - {""} for file in rows.files]
    for place, (file, own) in enumerate(zip(rows.files, assets)):
        earlier = set().union(*assets[:place])
        bare = {_bare(name): name for name in earlier - own}
        if twins := sorted(name for name in own - earlier if _bare(name) in bare):
            example = f"{shown(twins[0])} and {shown(bare[_bare(twins[0])])}"
            text = f"{counted(len(twins), 'asset')} of {file.table.name} may be spelled otherwise elsewhere: {example}."
            yield Note("unlike-files", f"{text} They were read as different assets.", warning=True)
        elif file.renewals and place and own.isdisjoint(earlier):
            yield Note("unlike-files", f"No asset of {file.table.name} is in the files before it.", warning=True)


def _bare(name: str) -> str:
    return re.sub(r"[\W_]|(?<!\d)0+(?=\d)", "", name)


def unlike_windows(rows: Rows, lives: Lives) -> Iterator[Note]:
    """One file goes on while another of the same assets has not begun, or has ended."""
    if len(rows.files) < 2 or not rows.has("date") or rows.times is None:
        return
    assets, spans = rows.cells("asset").folded().codes, []
    for number, file in enumerate(rows.files):
        own = rows.is_sound & (rows.places.files.codes == number) & ~np.isnan(rows.times)
        if not file.is_register and own.sum() > 1:
            spans.append((file, rows.times[own].min(), rows.times[own].max(), own.sum(), set(assets[own].tolist())))
    for (file, first, last, count, names), (other, begins, ends, _, others) in permutations(spans, 2):
        is_kin = [
            span for span in spans if (span[0].renewals, span[0].table.headers) == (file.renewals, file.table.headers)
        ]
        if (
            names.isdisjoint(others)
            or min(last, ends) <= max(first, begins)
            or any(span[0] is other for span in is_kin)
        ):
            continue
        low, high = min(span[1] for span in is_kin), max(span[2] for span in is_kin)  # one kind may come in parts
        for option, verb, edge, beyond in (("since", "begins", low, begins), ("until", "ends", high, ends)):
            share = (edge - beyond if option == "since" else beyond - edge) / (last - first)
            if share > _LEAST_SHARE and share * count > _MOST_MISSED:
                day = likely_beginning(edge, count / (last - first)) if option == "since" else date_text(edge)
                cure = Cure(f"{verb[:-1]} observation on {day}", option, day)
                lacks = "renewals" if file.renewals else "failures"
                own_day, other_day = date_text(edge)[:10], date_text(beyond)[:10]
                text = f"{file.table.name} {verb} on {own_day}, and {other.table.name} on {other_day}."
                advice = f"The time between counts as free of {lacks}, so lives look too long: {cure.action}."
                yield Note("unlike-windows", f"{text} {advice}", True, (cure,))
