"""The flags of `bathtub fit` that ask what drives the life. `FactorChoices.with_options` reads them."""

import argparse


def add_factor_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("factors, warranty and test plans").add_argument
    laws = "category, linear, power, reciprocal or arrhenius"
    add(
        "--factor",
        action="append",
        metavar="HEADER[=LAW]",
        help=f"a column that stretches the life: {laws} (repeatable)",
    )
    add("--use", action="append", metavar="HEADER=VALUE", help="a factor's value in use (repeatable)")
    add(
        "--what-matters", action="store_true", default=None, help="try each other column, and rank those with an effect"
    )
    add("--warranty", metavar="PERIODS", help="the warranty's length, for a warranty chart")
    add("--shipments", metavar="N,N", help="the units to be shipped in each coming period")
    add("--test-plan", metavar="NAME=VALUE,…", help="a test plan, with the names of `bathtub demonstrate`'s flags")
