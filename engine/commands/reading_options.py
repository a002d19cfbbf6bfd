"""The files, and the flags that say how to read them, shared by the commands."""

import argparse
from dataclasses import replace
from pathlib import Path

from engine.base.errors import InputError
from engine.project.examples import PREFIX, find_example
from engine.project.file import SUFFIX, load_project
from engine.project.project import Project
from engine.reading.files.source import Source
from engine.reading.recipes.options import OPTIONS
from engine.reading.recipes.recipe import VERSION, Recipe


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


def project_from(args: argparse.Namespace) -> Project:
    """A saved project, an example, or a new project of the files."""
    saved = [name for name in args.files if name.startswith(PREFIX) or Path(name).suffix.lower() == SUFFIX]
    if not saved:
        sources, recipe = sources_and_recipe(args)
        return Project(tuple(sources), recipe)
    if len(args.files) > 1:
        raise InputError(f"{saved[0]} holds its own data, and cannot be read together with other files.")
    project = find_example(saved[0]).project() if saved[0].startswith(PREFIX) else load_project(saved[0])
    more, recipe = sources_and_recipe(argparse.Namespace(**vars(args) | {"files": []}))
    if more or replace(recipe, by="", rules=VERSION) != Recipe():
        raise InputError(f"{saved[0]} holds its own reading choices; only --by applies to it, and --rules.")
    return replace(project, recipe=Recipe.from_options(project.recipe, by=args.by or None, rules=args.rules))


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
