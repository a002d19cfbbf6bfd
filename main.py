"""Bathtub's entry point: a command if one is named, and otherwise the window."""

import sys
from collections.abc import Sequence

from engine.commands.dispatch import is_command, run_command
from engine.commands.shell import provide_streams


def main(arguments: Sequence[str] | None = None) -> int:
    provide_streams()
    arguments = sys.argv[1:] if arguments is None else arguments
    if is_command(arguments):
        return run_command(arguments)

    from gui.system_libraries import ready_for_qt

    if not ready_for_qt():
        return 2

    from gui.application import run_window

    return run_window(arguments)


if __name__ == "__main__":
    sys.exit(main())
