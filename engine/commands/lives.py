"""`bathtub lives`: the lives that the files give, and what became of each row."""

import argparse
import json
import sys

from engine.base.writing import refuse_to_overwrite, table_text, write_atomically, write_csv
from engine.commands.reading_options import add_reading_options, sources_and_recipe
from engine.commands.terminal import print_notes, printable
from engine.reading.tables import ledger_rows, life_rows, reading_as_json


def configure(parser: argparse.ArgumentParser) -> None:
    add_reading_options(parser)
    parser.add_argument("--json", action="store_true", help="print JSON instead of CSV")
    parser.add_argument("--ledger", metavar="OUT.csv", help="write what became of every row")
    parser.add_argument("--save-recipe", metavar="OUT.json", help="save the reading choices, for --recipe")


def run(args: argparse.Namespace) -> int:
    from engine.reading.read import read

    sources, recipe = sources_and_recipe(args)
    for target in filter(None, (args.ledger, args.save_recipe)):
        refuse_to_overwrite(target, (source.path for source in sources))
    reading = read(sources, recipe)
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
