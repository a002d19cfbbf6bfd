"""The files, and the flags that say how to read them, shared by the commands."""

import argparse

from engine.reading.files.source import Source
from engine.reading.options import OPTIONS
from engine.reading.recipe import Recipe


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="CSV, text or a workbook; several make one history")
    add = parser.add_argument_group("reading").add_argument
    for name, option in OPTIONS.items():
        flag = f"--{name.replace('_', '-')}"
        if option.form or option.choices:
            action = "append" if option.repeats else "store"
            add(flag, action=action, metavar=option.form or None, choices=option.choices or None, help=option.help)
        else:
            add(flag, action="store_true", default=None, help=option.help)
    add("--renewals", action="append", metavar="FILE", help="a file whose rows are all renewals")
    add("--recipe", metavar="FILE", help="saved reading choices; flags override them")


def sources_and_recipe(args: argparse.Namespace) -> tuple[list[Source], Recipe]:
    options = {name: getattr(args, name) for name in OPTIONS}
    options |= {name: ",".join(given) for name, given in options.items() if given and OPTIONS[name].form == "V,V"}
    renewals = [Source.from_path(path, renewals=True) for path in args.renewals or ()]
    return [*map(Source.from_path, args.files), *renewals], Recipe.from_options(args.recipe, **options)
