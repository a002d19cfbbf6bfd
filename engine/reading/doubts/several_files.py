"""Signs that the files of one history do not fit together."""

import re
from collections.abc import Iterator

from engine.base.formatting import counted
from engine.base.notes import Cure, Note
from engine.base.text import fold, listed, shown
from engine.data.lives import Lives
from engine.reading.guessing.notes import other_column
from engine.reading.rows.rows import Rows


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
    if len({tuple(map(fold, table.headers)) for table in logs}) > 1:
        text = f"Every row of {listed(table.name for table in logs)} counts as a failure, though their columns differ."
        advice = "If one lists planned replacements, mark all its rows as renewals."
        yield Note(
            "all-failures", f"{text} {advice}", True, (Cure("mark all its rows as renewals", "renewals", blank="FILE"),)
        )
    if rows.has("asset"):
        yield from _unlike_ids(rows)


def _unlike_ids(rows: Rows) -> Iterator[Note]:
    """A spreadsheet turns 007 into 7, and the asset's history then falls in two."""
    assets = [set(map(fold, file.table.columns[file.roles["asset"]].compact().names)) - {""} for file in rows.files]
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
