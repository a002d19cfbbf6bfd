"""`bathtub demonstrate`: the units or the time that show a reliability. It needs no data."""

import argparse
from dataclasses import fields

from engine.commands.terminal import block_lines
from engine.factors.choices import Demonstration
from engine.factors.demonstration import demonstrate
from engine.reports.as_json import json_text
from engine.reports.factor_parts import plan_page


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--reliability", type=float, required=True, metavar="0.9", help="the reliability to show")
    add("--confidence", type=float, metavar="0.9", help="with which a pass is to show it")
    add("--failures", type=int, metavar="N", help="the most with which the test is passed (default: 0)")
    add("--life", type=float, metavar="TIME", help="the age at which the reliability is to hold")
    add("--shape", type=float, metavar="BETA", help="the Weibull shape, for a test that is not as long as that life")
    add("--units", type=int, metavar="N", help="the units at hand: the plan finds the duration")
    add("--duration", type=float, metavar="TIME", help="for which each unit can run: the plan finds the units")
    add("--json", action="store_true", help="print JSON instead of a table")


def run(args: argparse.Namespace) -> int:
    plan = demonstrate(**{each.name: getattr(args, each.name) for each in fields(Demonstration)})
    print(json_text(plan.to_json()) if args.json else "\n".join(block_lines(plan_page(plan).blocks(for_terminal=True))))
    return 0
