"""A bare list in which every number has a comma, as in `12,5`. It looks just like two columns."""

from dataclasses import replace

from engine.base.notes import Cure
from engine.base.text import shown
from engine.data.text_column import TextColumn
from engine.reading.ambiguities import Question
from engine.reading.files.table import Table
from engine.reading.recipes.recipe import Recipe


def as_one_list(table: Table, recipe: Recipe) -> Table:
    """To name the decimal mark, and no role for the second column, is to say that it is one list."""
    if not (recipe.decimal and _may_be_one_list(table)) or any(table.find(h) == 1 for _, h in recipe.columns):
        return table
    joined = TextColumn.of(map(",".join, zip(*(column.tolist() for column in table.columns))))
    return replace(table, headers=table.headers[:1], columns=(joined,))


def ask_if_one_list(table: Table) -> None:
    if _may_be_one_list(table):
        whole, part = (column[0] for column in table.columns)
        prompt = f"In {table.name}, {shown(f'{whole},{part}')} could be one number, or two columns that need roles."
        answers = [Cure(f"It is {whole}.{part}", "decimal", "comma")]
        if table.columns[1].where(lambda digits: len(digits) == 3).all():
            answers.append(Cure(f"It is {whole}{part}", "decimal", "point"))
        raise Question(prompt, (*answers, Cure("Name the column of ages", "column", "time=", "HEADER")))


def _may_be_one_list(table: Table) -> bool:
    is_bare_pair = not table.has_headers and table.separator == "," and len(table.columns) == 2
    return is_bare_pair and all(
        column.where(lambda cell: cell.replace(".", "").isdecimal()).all() for column in table.columns
    )
