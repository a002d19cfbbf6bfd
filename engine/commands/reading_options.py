"""The files, and the flags that say how to read them, shared by the commands."""

import argparse

from engine.reading.files.source import Source
from engine.reading.recipe import CHOICES, MEANINGS, ROLES, Recipe

_LISTS = ("failure", "renewal")
_OPTIONS = (
    "column",
    "meaning",
    "exclude",
    "only",
    "since",
    "until",
    "merge",
    "unit",
    *CHOICES,
    "sheet",
    "by",
    "recipe",
)


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="CSV, text or a workbook; several make one history")
    add = parser.add_argument_group("reading").add_argument
    roles = ", ".join(role for role in ROLES if not role.endswith("_time"))
    add("--column", action="append", metavar="ROLE=HEADER", help=f"give a column a role (repeatable): {roles}")
    add("--failure", action="append", metavar="V,V", help="the codes that mean a failure")
    add("--renewal", action="append", metavar="V,V", help="the codes that mean a planned replacement or overhaul")
    add("--meaning", action="append", metavar="CODE=MEANING", help=f"any code's meaning: {', '.join(MEANINGS)}")
    add("--renewals", action="append", metavar="FILE", help="a file whose rows are all renewals")
    add("--exclude", action="append", metavar="HEADER=V,V", help="drop the rows that have one of these values")
    add("--only", action="append", metavar="HEADER=V,V", help="keep only the rows that have one of these values")
    add("--since", metavar="DATE", help="when observation began, with every position as new")
    add(
        "--until",
        metavar="DATE",
        help="when observation ended (default: the latest date), or 'last' for each asset's own",
    )
    add("--merge", metavar="DURATION", help="events this close are one event, as in 12h or 2d")
    add("--unit", metavar="UNIT", help="the unit of ages: hours, days, weeks, months, years, …")
    add("--clock", choices=CHOICES["clock"], help="measure ages by the calendar (default) or by the meter")
    add("--date-order", choices=CHOICES["date_order"][1:], help="how to read 03/05/2024")
    add("--decimal", choices=CHOICES["decimal"][1:], help="how to read 1,234")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--by", metavar="ROLE|HEADER", help="split by asset, component, mode or any column")
    add("--recipe", metavar="FILE", help="saved reading choices; flags override them")


def sources_and_recipe(args: argparse.Namespace) -> tuple[list[Source], Recipe]:
    options = {name: getattr(args, name) for name in _OPTIONS}
    options |= {name: ",".join(getattr(args, name)) for name in _LISTS if getattr(args, name)}
    recipe = Recipe.from_options(**options)
    renewals = [Source.from_path(path, renewals=True) for path in args.renewals or ()]
    return [*map(Source.from_path, args.files), *renewals], recipe
