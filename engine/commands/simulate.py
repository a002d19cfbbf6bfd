"""`bathtub simulate`: a Monte Carlo study of a model's estimators, or one sample."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from engine.base.errors import InputError
from engine.base.writing import checked_kind, table_text
from engine.commands.terminal import print_notes, showing_progress, table_lines
from engine.fitting.options import METHODS, require_choice
from engine.simulation.options import STUDY_BOUNDS

if TYPE_CHECKING:
    from engine.simulation.design import Design, Values
    from engine.simulation.study import Study


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Example: bathtub simulate weibull shape=2 scale=100 --sizes 10,20 --runs 5000 --censor time=40%"
    add = parser.add_argument
    add("model", nargs="?", metavar="MODEL", help="the model to draw from; `bathtub models` lists them")
    add("values", nargs="*", metavar="NAME=VALUE", help="its true values; NAME=1,2 tries each, in every combination")
    add("--preset", metavar="clfr|hwep|lindley", help="a paper's design, in place of MODEL and its values")
    add = parser.add_argument_group("sampling").add_argument
    add("--sizes", metavar="N,N", help="the units in a sample")
    add("--runs", type=int, metavar="N", help="the samples of each size (default: 1000)")
    add("--seed", type=int, metavar="N", help="the same seed gives the same numbers (default: 0)")
    add(
        "--censor",
        default="none",
        metavar="PLAN=LIMIT",
        help="time=AGE, count=FAILURES or random=MEAN_AGE; a LIMIT such as 40%% is the share to leave suspended",
    )
    add("--inspect", type=float, metavar="STEP", help="failures are found only by inspections this far apart")
    add("--sample", type=int, metavar="N", help="run no study: print one sample of N units as CSV")
    add = parser.add_argument_group("fitting").add_argument
    add("--method", choices=METHODS, help="maximum likelihood (default), least squares, or rank regression on X or Y")
    add("--known", metavar="NAME,NAME", help="hold these parameters at their true values")
    add("--bounds", choices=STUDY_BOUNDS, help="the bounds whose width and coverage to find (default: wald)")
    add("--confidence", type=float, metavar="0.95", help="of the two-sided bounds")
    add("--b-life", metavar="PERCENT,PERCENT", help="estimate these B-lives too, such as 10 for B10")
    add("--correct-bias", action="store_true", default=None, help="correct each fit for a small sample's bias")
    add = parser.add_argument_group("output and running").add_argument
    add("--json", action="store_true", help="print JSON instead of tables")
    add("--report", action="append", default=[], metavar="OUT", help="write a .csv, .xlsx, .pdf or .html (repeatable)")
    add("--workers", type=int, metavar="N", help="how many processes (default: all cores)")
    add("--scheduler", metavar="ADDRESS", help="run on a trusted Dask cluster")


def run(args: argparse.Namespace) -> int:
    design = _design(args)
    if args.sample is not None:
        _print_sample(design, args)
    else:
        _study(design, args)
    return 0


def _study(design: Design, args: argparse.Namespace) -> None:
    from engine.parallel.running import open_pool
    from engine.reports.studies import FILE_KINDS, save_study, study_as_json
    from engine.simulation.study import run_study, study_calls

    if not design.sizes:
        raise InputError("Give the sample sizes, as in --sizes 20,50; or --sample 50 for one sample.")
    for target in args.report:
        checked_kind(target, FILE_KINDS)
    workers = 1 if len(study_calls(design)) == 1 and args.workers is None else args.workers
    with open_pool(workers, args.scheduler) as pool, showing_progress("Simulating"):
        study = run_study(design, pool)
    print(json.dumps(study_as_json(study), ensure_ascii=False, allow_nan=False) if args.json else _text(study))
    print_notes(study.notes)
    for target in args.report:
        save_study(study, target)
        print(f"Wrote {target}", file=sys.stderr)


def _text(study: Study) -> str:
    from engine.reports.studies import outcomes_table, paged_estimates, study_facts, study_title

    heading = [study_title(study), *(f"{name}: {text}" for name, text in study_facts(study))]
    tables = (table_lines(table) for table in (*paged_estimates(study), outcomes_table(study)))
    return "\n\n".join("\n".join(lines) for lines in (heading, *tables))


def _print_sample(design: Design, args: argparse.Namespace) -> None:
    from engine.simulation.sampling import early_notes, sample, sample_rows

    if len(design.sets) > 1:
        raise InputError(f"--sample draws from one set of values, and {len(design.sets)} are given.")
    if args.json or args.report or args.sizes or args.runs is not None:
        raise InputError(
            "--sample prints one sample as CSV, so --sizes, --runs, --json and --report do not go with it."
        )
    life = design.lives[0]
    sys.stdout.write(table_text(sample_rows(sample(life, args.sample, design.censoring, design.seed))))
    print_notes(early_notes(life))


def _design(args: argparse.Namespace) -> Design:
    from engine.models.builder import find_model
    from engine.simulation.censoring import Censoring
    from engine.simulation.design import PRESETS, Design, parse_sizes

    if (args.model is None) == (args.preset is None):
        raise InputError("Name either a model with its values, as in weibull shape=2 scale=100, or a --preset.")
    if args.model is None:
        require_choice("The preset", args.preset, PRESETS)
        design = PRESETS[args.preset].design
    else:
        design = Design(find_model(args.model).id, _sets(args.values), ())
    given = {name: getattr(args, name) for name in ("runs", "seed", "method", "bounds", "confidence", "correct_bias")}
    if args.sizes is not None:
        given["sizes"] = parse_sizes(args.sizes)
    if args.known is not None:
        given["known"] = tuple(name.strip() for name in args.known.split(","))
    if args.b_life is not None:
        given["shares"] = tuple(dict.fromkeys(percent / 100 for percent in _numbers("--b-life", args.b_life)))
    given["censoring"] = Censoring.parse(args.censor, args.inspect)
    return replace(design, **{name: value for name, value in given.items() if value is not None})


def _sets(words: Sequence[str]) -> tuple[Values, ...]:
    from engine.simulation.design import combinations

    choices: dict[str, list[float]] = {}
    for word in words:
        name, equals, values = word.partition("=")
        if not equals:
            raise InputError(f"A true value is written NAME=VALUE, as in shape=2, not '{word}'.")
        if name in choices:
            raise InputError(f"{name} is given twice. To try several values, write {name}=1,2.")
        choices[name] = _numbers(name, values)
    return combinations(choices)


def _numbers(what: str, text: str) -> list[float]:
    try:
        return [float(item) for item in text.split(",")]
    except ValueError:
        raise InputError(f"{what} is '{text}'; it must be a number, or several with commas between them.") from None
