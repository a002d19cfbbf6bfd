"""Finds the command that was named, runs it, and turns bad input into one message."""

import argparse
import errno
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import NoReturn

import engine
from engine.base.errors import InputError
from engine.commands.shell import with_wildcards_expanded

COMMANDS = {
    "fit": "fit models to a log or a project, rank them, and write reports",
    "lives": "show the lives that a log gives, and what became of each row",
    "labels": "find components and failure modes in the free text of work orders",
    "demonstrate": "plan a test that shows a reliability",
    "simulate": "study a model's estimators by simulation",
    "models": "list the catalogue of models",
}
BAD_INPUT, INTERRUPTED = 2, 130
_FILE_LISTS = ("files", "renewals")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """Without the page of usage that would bury it."""
        self.exit(BAD_INPUT, f"bathtub: {message}. See `{self.prog} --help`.\n")


def is_command(arguments: Sequence[str]) -> bool:
    """Anything else is for the window. A bare word that names no file is taken for a mistyped command."""
    if not arguments:
        return False
    first = arguments[0]
    return first in COMMANDS or first.startswith("-") or (first.isalpha() and not Path(first).exists())


def run_command(arguments: Sequence[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    args = _parser(arguments[0]).parse_args(arguments)
    try:
        for name in _FILE_LISTS:
            if names := getattr(args, name, None):
                setattr(args, name, with_wildcards_expanded(names))
        code: int = import_module(f"engine.commands.{args.command}").run(args)
        sys.stdout.flush()
    except InputError as error:
        print(f"bathtub: {error}", file=sys.stderr)
        return BAD_INPUT
    except MemoryError:
        print("bathtub: There is not enough memory for this.", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        if not _is_closed_pipe(error):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    return code


def _is_closed_pipe(error: OSError) -> bool:
    """The reader, such as `head`, has seen enough. Windows calls that an invalid argument."""
    return isinstance(error, BrokenPipeError) or (error.errno == errno.EINVAL and error.filename is None)


def _parser(named: str) -> argparse.ArgumentParser:
    parser = _Parser(
        prog="bathtub",
        usage="bathtub [FILE...] | bathtub COMMAND ...",
        description="From a plant's failure log to a lifetime fit, a decision and a report. "
        "With no command, Bathtub opens its window.",
    )
    parser.add_argument("--version", action="version", version=f"Bathtub {engine.__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True, prog="bathtub")
    for name, purpose in COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=f"{purpose.capitalize()}.")
        if name == named:  # the others need not be loaded
            import_module(f"engine.commands.{name}").configure(command)
    return parser
