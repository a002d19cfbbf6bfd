"""`bathtub lives`: the lives that the files give, and what became of each row."""

import argparse
import json
import sys
from dataclasses import replace

from engine.base.errors import InputError
from engine.base.writing import refuse_to_overwrite, table_text, write_atomically, write_csv
from engine.commands.reading_options import add_reading_options, project_from
from engine.commands.terminal import print_notes, printable
from engine.project.project import project_lives
from engine.reading.tables import ledger_rows, life_rows, reading_as_json


def configure(parser: argparse.ArgumentParser) -> None:
    add_reading_options(parser)
    parser.add_argument("--json", action="store_true", help="print JSON instead of CSV")
    parser.add_argument("--ledger", metavar="OUT.csv", help="write what became of every row")
    parser.add_argument("--save-recipe", metavar="OUT.json", help="save the reading choices, for --recipe")


def run(args: argparse.Namespace) -> int:
    project = project_from(args)
    for target in filter(None, (args.ledger, args.save_recipe)):
        refuse_to_overwrite(target, (*args.files, *(source.path for source in project.sources)))
    reading, lives = project_lives(project)
    if reading is None:
        if args.ledger or args.save_recipe or args.json:
            raise InputError("The project's lives were typed in, so it has no ledger, recipe or JSON of its reading.")
        sys.stdout.write(table_text(life_rows(lives, project.recipe.by)))
        return 0
    if lives is not reading.lives:
        reading = replace(
            reading, lives=lives, account=(*reading.account, "The lives listed have the project's edits.")
        )
    if args.ledger:
        write_csv(args.ledger, ledger_rows(reading.ledger))
    if args.save_recipe:
        write_atomically(args.save_recipe, reading.recipe.to_json().encode())
    print(*map(printable, (reading.read_back, "", *reading.account)), sep="\n", file=sys.stderr)
    print_notes(reading.notes)
    if args.json:
        print(json.dumps(reading_as_json(reading), ensure_ascii=False, allow_nan=False))
    else:
        sys.stdout.write(table_text(life_rows(reading.lives, reading.recipe.by)))
    return 0
