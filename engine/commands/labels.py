"""`bathtub labels`: the components and failure modes in a file's free text, and the rules that give them."""

import argparse
import json
from collections.abc import Iterator
from typing import Any

from engine.base.formatting import counted
from engine.base.notes import Note
from engine.base.text import listed
from engine.base.writing import refuse_to_overwrite, write_atomically
from engine.commands.terminal import print_notes, showing_progress, table_lines, wrapped
from engine.data.unassigned import UNASSIGNED
from engine.reading.files.source import Source
from engine.reading.files.table import Table as FileTable
from engine.reading.labelling.clusters import clusters
from engine.reading.labelling.free_text import FreeText
from engine.reading.labelling.labelled import Labelled
from engine.reading.labelling.rules import AUTO, LABELLED, Rules
from engine.reading.recipes.recipe import Recipe
from engine.reading.rows.text_labels import find_free_text
from engine.reports.document import Number, Table

_OPTIONS = ("column", "labels", "sheet", "encoding")
_MOST_GROUPS, _MOST_WORDS = 40, 6


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="CSV, text or a workbook with a column of free text")
    add("--column", action="append", metavar="text=HEADER", help="a column of text, if not the likeliest (repeatable)")
    add("--labels", metavar="auto|FILE", help="saved rules to apply (default: the recipe's, or suggested ones)")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--encoding", metavar="NAME", help="the encoding of a text file, such as cp1250")
    add("--recipe", metavar="FILE", help="saved reading choices; flags override them")
    add("--json", action="store_true", help="print each row's labels, and the rules, as JSON")
    add("--save-rules", metavar="OUT.json", help="save the rules, to edit them or to pass to --labels")


def run(args: argparse.Namespace) -> int:
    from engine.reading.mapping import assign_roles
    from engine.reading.read import read_tables
    from engine.reading.rows.filters import apply_filters
    from engine.reading.rows.rows import Rows

    recipe = Recipe.from_options(args.recipe, **{name: getattr(args, name) for name in _OPTIONS})
    sources = [Source.from_path(path) for path in args.files]
    if args.save_rules:
        refuse_to_overwrite(args.save_rules, (*args.files, args.recipe or ""))
    tables = read_tables(sources, recipe)
    rows = Rows(assign_roles(tables, [False] * len(tables), recipe)[1], recipe)
    apply_filters(rows)
    free_text = find_free_text(rows, needed=True)
    assert free_text is not None
    with showing_progress("Labelling"):
        labelled = Labelled.of(free_text, recipe.labels or Rules.from_option(AUTO))
    if args.save_rules:
        write_atomically(args.save_rules, labelled.rules.to_json().encode())
    print_notes(note for table in tables for note in (*table.notes, *_passed_over(table)))
    if args.json:
        print(json.dumps(_as_json(free_text, labelled), ensure_ascii=False))
    else:
        print(*_lines(free_text, labelled), sep="\n")
    return 0


def _passed_over(table: FileTable) -> Iterator[Note]:
    if table.skipped:
        rows = listed(f"row {entry.row} ({entry.reason})" for entry in table.skipped)
        yield Note("rows-passed-over", f"Not taken for rows of data in {table.name}: {rows}.")


def _as_json(free_text: FreeText, labelled: Labelled) -> dict[str, Any]:
    texts = labelled.corpus.texts

    def row_of(text: int) -> dict[str, Any]:
        labels = {role: match.rule.label if (match := labelled.match(role, text)) else None for role in LABELLED}
        words = {role: texts[text][slice(*at)] if (at := labelled.marked(role, text)) else None for role in LABELLED}
        return {"text": texts[text], **labels, "words": words}

    by_text = [row_of(text) for text in range(len(texts))]
    rows = [by_text[text] for text in labelled.codes.tolist()]
    for role, column in free_text.given.items():  # the file's own label wins, and no words gave it
        for place in (~free_text.lacking(role)).nonzero()[0].tolist():
            rows[place] = rows[place] | {role: column[place].strip(), "words": rows[place]["words"] | {role: None}}
    return {"columns": free_text.headers, "rows": rows, **labelled.rules.to_saved()}


def _lines(free_text: FreeText, labelled: Labelled) -> Iterator[str]:
    total = int(free_text.counted.sum())
    yield wrapped(f"{counted(total, 'row')}, labelled from {listed(free_text.headers)}.")
    for role in LABELLED:
        yield ""
        if own := total - sum(labelled.rows[role]):
            yield f"The file itself gives the {role} of {counted(own, 'row')}."
        if own == total:
            continue
        groups = [group for group in labelled.groups(role) if group[1]]
        cells = [
            (label, Number.count(rows), Number.percent(rows / total), _words(labelled, role, label))
            for label, rows in groups[:_MOST_GROUPS]
        ]
        yield from table_lines(Table("", (role.capitalize(), "Rows", "Share", "Words"), tuple(cells)))
        if rest := groups[_MOST_GROUPS:]:
            yield f"  and {counted(len(rest), 'smaller group')}, which --json and --save-rules list"


def _words(labelled: Labelled, role: str, label: str) -> str:
    found = [own for own in clusters(labelled, role, label) if own.rows and (own.is_rule or label == UNASSIGNED)]
    return ", ".join(own.words for own in found[:_MOST_WORDS])
