"""`bathtub fit`: a ranked table, JSON and reports."""

import argparse
import sys
from dataclasses import replace

from engine.analysis.analysis import Analysis
from engine.analysis.answers.answerable import require_answerable
from engine.analysis.pipeline import begin, complete
from engine.commands.fit_text import analysis_text
from engine.commands.fitting_options import add_fitting_options, settings_from
from engine.commands.reading_options import add_reading_options, project_from
from engine.commands.terminal import print_notes, showing_progress, wrapped
from engine.decisions.questions import Questions
from engine.fitting.options import require_choice
from engine.parallel.running import open_pool
from engine.project.examples import PREFIX
from engine.project.file import SUFFIX
from engine.project.project import project_lives
from engine.project.report_options import SECTIONS, ReportOptions
from engine.reading.files.source import Source
from engine.reports.as_json import analysis_as_json, json_text
from engine.reports.export import check_target, export_report, needs_of_report

_WORTH_PROCESSES = 400  # fits of a small sample; fewer end sooner than processes start


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = f"FILE may also be a {SUFFIX} project, or an example such as {PREFIX}pumps."
    add_reading_options(parser)
    add_fitting_options(parser)
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print JSON instead of a table")
    add("--report", action="append", default=[], metavar="OUT", help="write a .pdf, .html, .xlsx or .json (repeatable)")
    for name in ("title", "plant", "author", "notes"):
        add(f"--{name}", metavar="TEXT", help=f"the report's {name}")
    add("--logo", metavar="PICTURE", help="a PNG or JPEG for the report's first page")
    add("--paper", choices=("a4", "letter"), help="the report's paper")
    add("--sections", metavar="NAME,NAME", help=f"the report's sections, of {', '.join(SECTIONS)}")
    add = parser.add_argument_group("running").add_argument
    add("--workers", type=int, metavar="N", help="how many processes (default: all cores, where that is quicker)")
    add("--scheduler", metavar="ADDRESS", help="run on a trusted Dask cluster")


def run(args: argparse.Namespace) -> int:
    project = project_from(args)
    settings, options = settings_from(args, project.settings), _report_options(args, project.report)
    for target in args.report:
        check_target(target, project.sources)
    with showing_progress("Reading"):
        reading, lives = project_lives(project)

    analysis = begin(replace(project, settings=settings), reading, lives)
    require_answerable(analysis, project.settings.questions)
    if reading:
        print(wrapped(reading.read_back), file=sys.stderr)
    print_notes(reading.notes if reading else ())
    asked = settings.questions != Questions() or args.b_life is not None
    workers = args.workers if args.workers is not None or _is_heavy(analysis) else 1
    with open_pool(workers, args.scheduler) as pool, showing_progress("Fitting"):
        needs = needs_of_report(analysis, options) if args.report else {}
        advice = asked or needs.get("advice", False)
        analysis = complete(analysis, pool, needs.get("bands", False), advice, every_model=args.json)
    for target in args.report:
        with showing_progress(f"Writing {target}"):
            export_report(analysis, options, target, project.example, project.studies)
        print(f"Wrote {target}", file=sys.stderr)
    print(json_text(analysis_as_json(analysis)) if args.json else analysis_text(analysis, with_advice=asked))
    return 0


def _report_options(args: argparse.Namespace, saved: ReportOptions) -> ReportOptions:
    given = {name: getattr(args, name) for name in ("title", "plant", "author", "notes", "paper")}
    if args.logo:
        given["logo"] = Source.from_path(args.logo).content
    if args.sections is not None:
        given["sections"] = tuple(name.strip() for name in args.sections.split(",") if name.strip())
        for name in given["sections"]:
            require_choice("A section of the report", name, SECTIONS)
    return replace(saved, **{name: value for name, value in given.items() if value is not None})


def _is_heavy(analysis: Analysis) -> bool:
    settings = analysis.settings
    resamples = settings.test_runs + 1000 * (settings.bounds == "bootstrap")
    effort = sum(1 + len(group.data) / 1000 for group in analysis.groups) * (1 + resamples / 10)
    return len(settings.models) * len(analysis.groups) > 1 and effort * len(settings.models) > _WORTH_PROCESSES
