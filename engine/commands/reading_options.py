"""The files, and the flags that say how to read them, shared by the commands."""

import argparse
from pathlib import Path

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
    add("--recipe", metavar="FILE", help="saved reading choices; flags override them")


def sources_and_recipe(args: argparse.Namespace) -> tuple[list[Source], Recipe]:
    options = {name: getattr(args, name) for name in OPTIONS}
    options |= {name: ",".join(given) for name, given in options.items() if given and OPTIONS[name].form == "V,V"}
    sources = list(map(Source.from_path, args.files))
    # A file that is read already, or a sheet, is marked in the recipe. Any other file is read as well.
    named = [name for name in args.renewals or () if _is_among(name, sources)]
    renewals = [Source.from_path(path, renewals=True) for path in args.renewals or () if path not in named]
    options["renewals"] = named or None
    return [*sources, *renewals], Recipe.from_options(args.recipe, **options)


def _is_among(name: str, sources: list[Source]) -> bool:
    path = Path(name)
    if path.exists():
        return any(path.resolve() == Path(source.path).resolve() for source in sources)
    return any(source.name == name or (not path.suffix or name.endswith("]")) for source in sources)
